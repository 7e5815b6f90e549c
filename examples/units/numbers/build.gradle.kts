// A library of modules, shipped as a jar. It knows nothing of units.
plugins {
    java
}

apply { from("../../stand-in.gradle.kts") }
