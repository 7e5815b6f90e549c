// A library of modules, shipped as a jar. It knows nothing of units.
plugins {
    java
    id("nlgcheck")
}

apply { from("../../stand-in.gradle.kts") }

nlgcheck {
    libraries = listOf("numbers.Numbers")
    warningsAsErrors = true
}
