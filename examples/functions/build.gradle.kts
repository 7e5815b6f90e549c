plugins {
    java
    id("nlgcheck") version "0.1.0"
}

apply { from("../stand-in.gradle.kts") }

nlgcheck {
    warningsAsErrors = true
}
