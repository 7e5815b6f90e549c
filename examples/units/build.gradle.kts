plugins {
    java
    id("nlgcheck") version "0.1.0"
}

apply { from("../stand-in.gradle.kts") }

dependencies {
    add("implementation", project(":numbers"))
}

nlgcheck {
    warningsAsErrors = true
}
