// This script must run on Gradle 4.8 as well as on 8 and 9, so it calls the compilers and JUnit as plain programs.
// No task runs a lambda of this script, which the configuration cache could not store.
plugins {
    java
}

val kotlinCompiler = configurations.create("kotlinCompiler")
val kotlinLibrary = configurations.create("kotlinLibrary")
val gradle8Api = configurations.create("gradle8Api")
val junit = configurations.create("junit")

dependencies {
    add("kotlinCompiler", "org.jetbrains.kotlin:kotlin-compiler-embeddable:1.8.22")
    add("kotlinLibrary", "org.jetbrains.kotlin:kotlin-stdlib:1.3.31")
    add("gradle8Api", "dev.gradleplugins:gradle-api:8.11.1")
    add("junit", "junit:junit:4.13.2")
}

/** An option with a class path that is resolved only when the task runs, and the arguments after it. */
class ClassPathOption(
    @get:Classpath val entries: FileCollection,
    @get:Input val rest: List<String>
) : org.gradle.process.CommandLineArgumentProvider {
    override fun asArguments() = listOf("-cp", entries.asPath) + rest
}

// Gradle 4.8 has no `register`.
@Suppress("DEPRECATION")
fun <T : Task> newTask(
    name: String,
    type: Class<T>
): T = tasks.create(name, type)

val ownJdk = File(System.getProperty("java.home"))

fun javaTask(
    name: String,
    program: File,
    vararg classPaths: ClassPathOption
) = newTask(name, Exec::class.java).apply {
    workingDir = projectDir
    executable = program.path
    argumentProviders.addAll(classPaths)
}

// The plugin runs on Gradle's own Kotlin library, which is 1.3 in Gradle 4.8.
fun kotlinTask(
    name: String,
    jdk: File,
    sources: String,
    libraries: FileCollection
): Exec {
    val output = file("build/kotlin/$name")
    val launcher = "src/tools/java/Kotlinc.java"
    val options =
        "-no-stdlib -no-reflect -language-version 1.3 -api-version 1.3 -Xsuppress-version-warnings -Werror -Xjdk-release=8 " +
            "-Xsam-conversions=class -Xskip-metadata-version-check -module-name nlgcheck"
    val compiler = ClassPathOption(kotlinCompiler, listOf(launcher, "-d", output.path))
    return javaTask(name, File(jdk, "bin/java"), compiler, ClassPathOption(libraries, options.split(" ") + sources)).apply {
        // The JVM's second compiler never pays off in so short a run.
        args("-XX:TieredStopAtLevel=1")
        inputs.files(sources, launcher)
        outputs.dir(output)
    }
}

// The running Gradle's own API would bring each new deprecation, and warnings are errors.
val compileLibraries = kotlinLibrary + files(gradle8Api).asFileTree.matching { include("gradle-api-*", "groovy-3*") }
val compileKotlin = kotlinTask("compileKotlin", ownJdk, "src/main/kotlin", compileLibraries)

val system = System.getProperty("os.name")
val systemName = if (system.startsWith("Mac")) "macos" else system.substringBefore(" ").map { Character.toLowerCase(it) }.joinToString("")
val platform = systemName + "-" + System.getProperty("os.arch").replace("amd64", "x86_64")

// `-PnativeLibraries=DIR` merges in libraries built elsewhere, each in a folder such as `macos-aarch64`.
val jar =
    (tasks.getByName("jar") as Jar).apply {
        dependsOn(":cargoBuild")
        duplicatesStrategy = DuplicatesStrategy.EXCLUDE
        isPreserveFileTimestamps = false
        isReproducibleFileOrder = true
        from(compileKotlin)
        from(File(rootDir, "LICENSE-MIT")) { into("META-INF") }
        from(File(rootDir, "LICENSE-APACHE")) { into("META-INF") }
        from(File(rootDir, "target/plugin/" + System.mapLibraryName("nlgcheck_bridge"))) { into("nlgcheck/native/$platform") }
        gradle.startParameter.projectProperties["nativeLibraries"]?.let {
            require(rootDir.resolve(it).isDirectory) { "nativeLibraries names $it, which is not a folder" }
            from(rootDir.resolve(it)) { into("nlgcheck/native") }
        }
    }

val release = version.toString()

fun CopySpec.publishedAs(
    artifact: String,
    version: String,
    extension: String
) {
    into("nlgcheck/$artifact/$version")
    rename(".+", "$artifact-$version.$extension")
    if (extension == "pom") expand(mapOf("release" to release, "requested" to version))
}

val dist =
    newTask("dist", Sync::class.java).apply {
        group = "build"
        description = "Writes a Maven repository with the plugin and its marker to build/repo."
        into(File(rootDir, "build/repo"))
        from(jar) { publishedAs("nlgcheck-gradle-plugin", release, "jar") }
        from("src/main/maven/plugin.pom") { publishedAs("nlgcheck-gradle-plugin", release, "pom") }
        // Existing builds ask for version 0.1.
        for (requested in listOf(release, "0.1")) {
            from("src/main/maven/marker.pom") { publishedAs("nlgcheck.gradle.plugin", requested, "pom") }
        }
    }

val gradle8Jars =
    newTask("gradle8Jars", Sync::class.java).apply {
        from(gradle8Api)
        include("gradle-api-*.jar", "groovy-*.jar", "kotlin-stdlib-*.jar")
        into(File(rootDir, "build/gradle8/lib"))
    }
val launcherClasses = File(rootDir, "build/gradle8/classes")
val launcherOptions =
    listOf("-proc:none", "-Xlint:all,-classfile,-path", "-Werror", "-d", launcherClasses.path, "src/tools/java/Gradle8.java")
val gradle8 =
    javaTask("gradle8", File(ownJdk, "bin/javac"), ClassPathOption(files(gradle8Jars).asFileTree, launcherOptions)).apply {
        description = "Assembles the Gradle 8.11.1 that scripts/gradle8 runs."
        inputs.file("src/tools/java/Gradle8.java")
        outputs.dir(launcherClasses)
    }

// `scripts/gradle` looks for this JDK, and says so if there is none.
val jdk25 = System.getenv("NLGCHECK_JDK_25").orEmpty()
val compileTestKotlin = kotlinTask("compileTestKotlin", ownJdk, "src/test/kotlin", compileLibraries + junit + files(jar))

fun junitTask(
    name: String,
    vararg classes: String
): Exec {
    val run = listOf("org.junit.runner.JUnitCore") + classes.map { "nlgcheck.gradle.$it" }
    return javaTask(name, File(ownJdk, "bin/java"), ClassPathOption(files(compileTestKotlin, jar) + junit + kotlinLibrary, run)).apply {
        val scratch = newTask("${name}Scratch", Delete::class.java).apply { setDelete(File(rootDir, "build/tests/$name")) }
        dependsOn(dist, scratch)
        environment("LC_ALL", "C.UTF-8")
        args("-Dnlgcheck.root=$rootDir", "-Dnlgcheck.version=$release", "-Dnlgcheck.scratch=build/tests/$name", "-Dnlgcheck.jdk25=$jdk25")
    }
}

val onEveryGradle = arrayOf("BuildTest", "SettingsTest", "ProjectsTest", "SourceSetsTest", "PromisesTest")
val gradle8Test =
    junitTask("gradle8Test", *onEveryGradle, "Gradle8Test").apply {
        dependsOn(gradle8)
        environment("NLGCHECK_TEST_GRADLE", File(rootDir, "scripts/gradle8").path)
    }

// These need the Kotlin DSL or a daemon, which `scripts/gradle8` lacks.
val functionalTest = junitTask("functionalTest", *onEveryGradle, "KotlinDslTest", "FormatsTest", "DaemonTest", "OwnBuildTest")

tasks.getByName("check").apply {
    dependsOn(junitTask("nativeTest", "NativeCheckerTest", "SettingNamesTest"), functionalTest, gradle8Test)
    if (jdk25.isNotEmpty()) dependsOn(kotlinTask("compileKotlinOnJdk25", File(jdk25), "src/main/kotlin", compileLibraries))
}
