plugins {
    base
}

val release = file("Cargo.toml").readLines().first { it.startsWith("version = ") }.split('"')[1]

allprojects {
    group = "nlgcheck"
    version = release
    repositories { mavenCentral() }
}

val ktlint = configurations.create("ktlint")
val checkstyle = configurations.create("checkstyle")

dependencies {
    add("ktlint", "com.pinterest.ktlint:ktlint-cli:1.8.0:all@jar")
    add("checkstyle", "com.puppycrawl.tools:checkstyle:10.21.4")
}

val javaCommand = File(System.getProperty("java.home"), "bin/java").path

fun command(
    name: String,
    vararg words: String
) = tasks.create(name, Exec::class.java).apply {
    workingDir = projectDir
    commandLine(*words)
}

fun sources(vararg patterns: String) =
    fileTree(projectDir).apply {
        include(*patterns)
        exclude("target/**", "**/build/**", "**/.gradle/**")
    }

// Cargo knows best what is up to date, so these always run.
command("cargoBuild", "cargo", "build", "--quiet", "--locked", "--release", "--target-dir=target")
command("cargoBuildDevtools", "cargo", "build", "--quiet", "--locked", "--release", "--target-dir=target", "--workspace")

val lint =
    tasks.create("lint").dependsOn(
        command("rustfmt", "cargo", "fmt", "--all", "--check"),
        command("clippy", "cargo", "clippy", "--quiet", "--locked", "--workspace", "--all-targets", "--", "-D", "warnings"),
        command("shellcheck", "shellcheck").apply { doFirst { args(sources("scripts/*", ".ci/run").files) } },
        command("ktlint", javaCommand).apply { doFirst { args("-jar", ktlint.asPath).args(sources("**/*.kt", "**/*.kts").files) } },
        command("checkstyle", javaCommand).apply {
            doFirst {
                args("-cp", checkstyle.asPath, "com.puppycrawl.tools.checkstyle.Main", "-c", ".ci/checkstyle.xml")
                args(sources("**/*.java").files)
            }
        }
    )

val cargoTest = command("cargoTest", "cargo", "test", "--locked", "--workspace")

val demo =
    command("demo", "scripts/demo").apply {
        description = "Checks two example languages through the plugin: one passes, and one is caught."
        dependsOn(":gradle-plugin:dist", "cargoBuildDevtools")
    }

val examples = command("examples", "scripts/check-examples").dependsOn(":gradle-plugin:dist", "cargoBuildDevtools")

tasks.getByName("check").dependsOn(lint, cargoTest, demo, examples)

// Soot is fetched only for this task, which no other depends on.
val soot = configurations.create("soot")
dependencies.add("soot", "org.soot-oss:soot:4.6.0")

command("benchmark", "target/release/nlgcheck-devtools", "bench").apply {
    dependsOn(":gradle-plugin:dist", "cargoBuildDevtools")
    doFirst { args("--soot=${soot.asPath}", "--jars=${findProperty("jars") ?: "/usr/share/java"}") }
}
