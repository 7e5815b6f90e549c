// This script must run on Gradle 4.8 as well as on 8 and 9, so it calls the Kotlin compiler and JUnit as plain programs.
plugins {
    java
}

val kotlinCompiler = configurations.create("kotlinCompiler")
val kotlinLibrary = configurations.create("kotlinLibrary")
val ownGradleApi = configurations.create("ownGradleApi")
val newestGradleApi = configurations.create("newestGradleApi")
val junit = configurations.create("junit")

dependencies {
    add("kotlinCompiler", "org.jetbrains.kotlin:kotlin-compiler-embeddable:1.8.22")
    add("kotlinLibrary", "org.jetbrains.kotlin:kotlin-stdlib:1.3.31")
    add("ownGradleApi", gradleApi())
    add("newestGradleApi", "dev.gradleplugins:gradle-api:8.11.1")
    add("junit", "junit:junit:4.13.2")
}

val javaCommand = File(System.getProperty("java.home"), "bin/java").path
val mainClasses = file("build/kotlin/main")
val testClasses = file("build/kotlin/test")

// The plugin runs on Gradle's own Kotlin library, which is 1.3 in Gradle 4.8.
fun kotlinTask(
    name: String,
    sources: String,
    libraries: FileCollection,
    output: File
) = tasks.create(name, Exec::class.java).apply {
    inputs.dir(sources)
    inputs.files(libraries, kotlinCompiler)
    outputs.dir(output)
    workingDir = projectDir
    executable = javaCommand
    doFirst {
        output.deleteRecursively()
        args("-cp", kotlinCompiler.asPath, "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler", "-no-stdlib", "-no-reflect")
        args("-language-version", "1.3", "-api-version", "1.3", "-Xsuppress-version-warnings", "-Werror")
        args("-Xsam-conversions=class", "-Xskip-metadata-version-check", "-module-name", "nlgcheck")
        args("-cp", libraries.asPath, "-d", output, sources)
    }
}

val compileLibraries = kotlinLibrary + ownGradleApi.filter { !it.name.startsWith("kotlin-") }
val compileKotlin = kotlinTask("compileKotlin", "src/main/kotlin", compileLibraries, mainClasses)

val system = System.getProperty("os.name")
val systemName = if (system.startsWith("Mac")) "macos" else system.substringBefore(" ").map { Character.toLowerCase(it) }.joinToString("")
val platform = systemName + "-" + System.getProperty("os.arch").replace("amd64", "x86_64")

// `-PnativeLibraries=DIR` merges in libraries built elsewhere, each in a folder such as `macos-aarch64`.
val jar =
    (tasks.getByName("jar") as Jar).apply {
        dependsOn(compileKotlin, ":cargoBuild")
        duplicatesStrategy = DuplicatesStrategy.EXCLUDE
        isPreserveFileTimestamps = false
        isReproducibleFileOrder = true
        from(mainClasses)
        from(rootProject.files("LICENSE-MIT", "LICENSE-APACHE")) { into("META-INF") }
        from(rootProject.file("target/release/" + System.mapLibraryName("nlgcheck_bridge"))) { into("nlgcheck/native/$platform") }
        findProperty("nativeLibraries")?.let {
            require(rootProject.file(it).isDirectory) { "nativeLibraries names $it, which is not a folder" }
            from(rootProject.file(it)) { into("nlgcheck/native") }
        }
    }

fun pom(
    artifact: String,
    version: Any,
    content: String
) = "<project><modelVersion>4.0.0</modelVersion><groupId>nlgcheck</groupId>" +
    "<artifactId>$artifact</artifactId><version>$version</version>$content</project>\n"

val repository = rootProject.file("build/repo")
val dist =
    tasks.create("dist").apply {
        description = "Writes a Maven repository with the plugin and its marker to build/repo."
        val release = project.version.toString()
        inputs.files(jar)
        outputs.dir(repository)
        doLast {
            fun place(
                artifact: String,
                version: String,
                extension: String
            ) = File(repository, "nlgcheck/$artifact/$version/$artifact-$version.$extension").apply { parentFile.mkdirs() }

            val plugin = "nlgcheck-gradle-plugin"
            jar.outputs.files.singleFile
                .copyTo(place(plugin, release, "jar"), overwrite = true)
            place(plugin, release, "pom").writeText(pom(plugin, release, ""))
            val dependency = "<groupId>nlgcheck</groupId><artifactId>$plugin</artifactId><version>$release</version>"
            val marker = "<packaging>pom</packaging><dependencies><dependency>$dependency</dependency></dependencies>"
            // Existing builds ask for version 0.1.
            for (version in listOf(release, "0.1")) {
                place("nlgcheck.gradle.plugin", version, "pom").writeText(pom("nlgcheck.gradle.plugin", version, marker))
            }
        }
    }

val compileTestKotlin = kotlinTask("compileTestKotlin", "src/test/kotlin", compileLibraries + junit + files(jar), testClasses)
val devtools = rootProject.file("target/release/nlgcheck-devtools")

fun junitTask(
    name: String,
    libraries: FileCollection,
    vararg classes: String
) = tasks.create(name, Exec::class.java).apply {
    dependsOn(compileTestKotlin, dist, ":cargoBuildDevtools")
    executable = javaCommand
    environment("LC_ALL", "C.UTF-8")
    doFirst {
        File(rootDir, "build/tests").deleteRecursively()
        args("-Dnlgcheck.root=$rootDir", "-Dnlgcheck.version=$version", "--add-opens=java.base/java.lang=ALL-UNNAMED")
        args("-cp", (files(testClasses, jar) + junit + libraries).asPath, "org.junit.runner.JUnitCore")
        args(classes.map { "nlgcheck.gradle.$it" })
    }
}

val linkTest =
    tasks.create("linkTest", Exec::class.java).apply {
        description = "Checks that the newest Gradle API has every member that the plugin uses."
        dependsOn(jar, ":cargoBuildDevtools")
        executable = devtools.path
        doFirst { args("link", "--package=org/gradle/", "--against=${newestGradleApi.asPath}", jar.outputs.files.singleFile) }
    }

tasks.getByName("check").dependsOn(
    linkTest,
    junitTask("nativeTest", kotlinLibrary, "NativeCheckerTest"),
    junitTask("functionalTest", kotlinLibrary, "BuildTest", "DaemonTest"),
    junitTask("newestGradleTest", newestGradleApi, "ProjectBuilderTest")
)
