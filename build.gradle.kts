// No task runs a lambda of this script, which the configuration cache could not store.
plugins {
    // With `base` alone, Gradle 8 cannot choose among the variants of a Java library such as Guava.
    `java-base`
}

val release = file("Cargo.toml").readLines().first { it.startsWith("version = ") }.split('"')[1]

allprojects {
    group = "nlgcheck"
    version = release
    repositories { mavenCentral() }
}

val ktlint = configurations.create("ktlint")
val checkstyle = configurations.create("checkstyle")

// Soot is fetched only for the benchmark.
val soot = configurations.create("soot")

// The libraries that the whole languages of the tests are written over.
val languageLibraries = configurations.create("languageLibraries")
for (language in fileTree("rust/tests/languages").matching { include("*.nl") }) {
    val needs = language.readLines().filter { it.startsWith("// needs: ") }
    needs.flatMap { it.split(" ").drop(2) }.forEach { dependencies.add(languageLibraries.name, "$it@jar") }
}

// `Gradle8Test` runs this block as Groovy, so it holds plain calls only.
dependencies {
    add("ktlint", "com.pinterest.ktlint:ktlint-cli:1.8.0:all@jar")
    add("checkstyle", "com.puppycrawl.tools:checkstyle:10.21.4")
    add("soot", "org.soot-oss:soot:4.6.0")
}

/** An option whose value is a class path, resolved only when the task runs. */
class PathOption(
    @get:Input val option: String,
    @get:Classpath val entries: FileCollection
) : org.gradle.process.CommandLineArgumentProvider {
    override fun asArguments() = listOf(option, entries.asPath)
}

/** Some words, and then each of these files. */
class FileArguments(
    @get:Input val words: List<String>,
    @get:Internal val files: FileCollection
) : org.gradle.process.CommandLineArgumentProvider {
    override fun asArguments() = words + files.files.map { it.path }
}

// Gradle 4.8 has no `register`.
@Suppress("DEPRECATION")
fun <T : Task> newTask(
    name: String,
    type: Class<T>
): T = tasks.create(name, type)

fun command(
    name: String,
    words: String,
    vararg more: org.gradle.process.CommandLineArgumentProvider
) = newTask(name, Exec::class.java).apply {
    workingDir = projectDir
    commandLine(words.split(" "))
    if (words == "java") executable = File(System.getProperty("java.home"), "bin/java").path
    argumentProviders.addAll(more)
}

fun sources(vararg patterns: String) =
    fileTree(projectDir).apply {
        include(*patterns)
        exclude("**/target/**", "**/build/**", "**/.gradle/**")
    }

// These are inputs that stand for users' code, so they keep the style in which they were written.
val usersJava = listOf("languages", "cases/correct", "cases/crashes", "cases/java", "cases/libraries")
val ownJava = sources("**/*.java").apply { exclude(usersJava.map { "rust/tests/$it/**" }) }
val checkstyleWords = listOf("com.puppycrawl.tools.checkstyle.Main", "-c", ".ci/checkstyle.xml")
val linters =
    listOf(
        command("rustfmt", "cargo fmt --all --check"),
        command("shellcheck", "shellcheck", FileArguments(emptyList(), sources("scripts/*", ".ci/run"))),
        command("ktlint", "java", PathOption("-jar", ktlint), FileArguments(emptyList(), sources("**/*.kt", "**/*.kts"))),
        command("checkstyle", "java", PathOption("-cp", checkstyle), FileArguments(checkstyleWords, ownJava))
    )
val clippy = command("clippy", "cargo clippy --locked --workspace --all-targets -- -D warnings").mustRunAfter(linters)
val lint = newTask("lint", DefaultTask::class.java).dependsOn(linters, clippy)

// Cargo knows best what is up to date, so these always run.
val cargoBuild = command("cargoBuild", "cargo build-for-plugin")
val cargoBuildDevtools =
    command("cargoBuildDevtools", "cargo build --locked --target-dir=target --release -p nlgcheck -p nlgcheck-devtools")
newTask("languageJars", Sync::class.java).from(languageLibraries).into("build/language-jars")
val cargoTest = command("cargoTest", "cargo test --locked --workspace").dependsOn("languageJars")

val demo =
    command("demo", "scripts/demo").apply {
        group = "application"
        description = "Checks two example languages through the plugin: one passes, and one is caught and replayed."
        dependsOn(":gradle-plugin:dist")
    }
val examples = command("examples", "scripts/check-examples").dependsOn(":gradle-plugin:dist")

// A slip of style then shows in the first minute.
listOf(cargoBuild, cargoTest).forEach { it.mustRunAfter(lint) }
tasks.getByName("check").dependsOn(lint, cargoTest, demo, examples)

val unrelatedJars = gradle.startParameter.projectProperties["jars"] ?: "/usr/share/java"
command("benchmark", "target/release/nlgcheck-devtools bench", PathOption("--soot", soot)).apply {
    dependsOn(":gradle-plugin:dist", cargoBuildDevtools, "languageJars")
    args("--jars=$unrelatedJars")
}
