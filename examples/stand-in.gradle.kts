// Stands in for the `neverlang` plugin and Neverlang's jars, which are not in a public repository that we can reach.
// A real build applies that plugin instead of this script.
val standIn = File(rootDir, "../../target/plugin/nlgcheck-stand-in").path
val generated = file("build/generated/sources/neverlang/main/java")
val runtimeSources = file("build/stand-in/java")

// Gradle 4.8 has no `register`.
@Suppress("DEPRECATION")
fun <T : Task> newTask(
    name: String,
    type: Class<T>
): T = tasks.create(name, type)

val writeStandIn =
    newTask("writeStandIn", Exec::class.java).apply {
        inputs.file(standIn)
        outputs.dir(runtimeSources)
        commandLine(standIn, "stand-in", "--out", runtimeSources.path)
    }

val compileNeverlang =
    newTask("compileNeverlang", Exec::class.java).apply {
        inputs.files(standIn, "src/main/neverlang")
        outputs.dir(generated)
        commandLine(standIn, "translate", "src/main/neverlang", "--out", generated.path, "--clean")
    }

val sourceSets = property("sourceSets") as org.gradle.api.tasks.SourceSetContainer
val runtime = sourceSets.create("standIn").apply { java.srcDir(runtimeSources) }
sourceSets.getByName("main").java.srcDir(generated)
dependencies.add("compileOnly", runtime.output)
tasks.getByName("compileStandInJava").dependsOn(writeStandIn)
tasks.getByName("compileJava").dependsOn(compileNeverlang)

// Gradle 4.8 would ask for Java 12, the newest that it knows.
listOf("compileStandInJava", "compileJava").forEach {
    (tasks.getByName(it) as JavaCompile).options.compilerArgs.addAll(listOf("--release", "17"))
}
