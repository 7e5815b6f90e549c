// Stands in for the `neverlang` plugin and Neverlang's jars, which are not in a public repository that we can reach.
// A real build applies that plugin instead of this script.
val standIn = rootProject.file("../../target/release/nlgcheck-stand-in").path
val generated = file("build/generated/sources/neverlang/main/java")
val runtimeSources = file("build/stand-in/java")
val runtime = file("build/stand-in/classes")

val writeStandIn =
    tasks.create("writeStandIn", Exec::class.java).apply {
        inputs.file(standIn)
        outputs.dir(runtimeSources)
        commandLine(standIn, "stand-in", "--out", runtimeSources.path)
    }

val compileStandIn =
    tasks.create("compileStandIn", Exec::class.java).apply {
        val sources = files(writeStandIn).asFileTree
        inputs.files(sources)
        outputs.dir(runtime)
        commandLine(File(System.getProperty("java.home"), "bin/javac").path, "-d", runtime.path)
        doFirst { args(sources.files) }
    }

val compileNeverlang =
    tasks.create("compileNeverlang", Exec::class.java).apply {
        val output = generated
        inputs.files(standIn, "src/main/neverlang")
        outputs.dir(output)
        commandLine(standIn, "translate", "src/main/neverlang", "--out", output.path)
        doFirst { output.deleteRecursively() }
    }

dependencies.add("compileOnly", files(compileStandIn))
(property("sourceSets") as org.gradle.api.tasks.SourceSetContainer).getByName("main").java.srcDir(generated)
tasks.getByName("compileJava").dependsOn(compileNeverlang)
