package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import java.io.File
import java.nio.file.Files

val root = File(System.getProperty("nlgcheck.root"))
val pluginVersion: String = System.getProperty("nlgcheck.version")
val pluginJar = File(root, "build/repo/nlgcheck/nlgcheck-gradle-plugin/$pluginVersion/nlgcheck-gradle-plugin-$pluginVersion.jar")

/** `NLGCHECK_TEST_GRADLE` names another Gradle to test with, such as 8 or 9. */
val gradleUnderTest: String = System.getenv("NLGCHECK_TEST_GRADLE") ?: System.getenv("NLGCHECK_GRADLE") ?: "gradle"

/** `@` stands for Neverlang's dollar sign. */
val terms =
    """
    module calc.Terms {
        reference syntax { term: Term <-- /[a-z]+/; }
        role(evaluation) { term: .{ @term.value = 1; }. }
    }
    """.trimIndent().replace('@', '$')

val calc =
    """
    language calc.Calc { slices calc.Main calc.Terms roles syntax < evaluation }
    module calc.Main {
        reference syntax { main: Program <-- Term; }
        role(evaluation) { main: .{ int value = @main[1].value; }. }
    }
    """.trimIndent().replace('@', '$')

val misspeltTerms = terms.replace("value", "valeu")
val misspelt = "$calc\n$misspeltTerms"

class Result(
    val status: Int,
    val output: String
) {
    fun passes() = also { assertEquals(output, 0, status) }

    fun fails() = also { assertEquals(output, 1, status) }

    fun says(vararg parts: String) = also { parts.forEach { assertTrue("'$it' is not in:\n$output", it in output) } }

    fun omits(vararg parts: String) = also { parts.forEach { assertTrue("'$it' is in:\n$output", it !in output) } }
}

fun execute(
    folder: File,
    command: List<Any>
): Result {
    val process = ProcessBuilder(command.map { it.toString() }).directory(folder).redirectErrorStream(true).start()
    val output = process.inputStream.bufferedReader().readText()
    return Result(process.waitFor(), output)
}

private fun standIn(vararg arguments: Any) = execute(root, listOf(File(root, "target/plugin/nlgcheck-stand-in"), *arguments)).passes()

private fun javac(
    sources: File,
    classes: File,
    vararg options: Any
): File {
    val javac = File(System.getProperty("java.home"), "bin/javac")
    execute(root, listOf(javac, "-d", classes, *options) + sources.walk().filter { it.extension == "java" }).passes()
    return classes
}

private val scratch = File(root, System.getProperty("nlgcheck.scratch")).apply { mkdirs() }

private fun freshFolder() = Files.createTempDirectory(scratch.toPath(), "").toFile()

/** The stand-in for Neverlang's runtime, compiled. */
private val runtime by lazy { freshFolder().let { javac(it.also { standIn("stand-in", "--out", it) }, File(it, "classes")) } }

/** A project in a fresh folder, whose `.nl` files have already been translated to Java. */
class Fixture(
    name: String = "project"
) {
    val folder = File(freshFolder(), name)

    init {
        settings("")
    }

    fun write(
        path: String,
        text: String
    ) = apply { File(folder, path).apply { parentFile.mkdirs() }.writeText(text) }

    /** Also gives each project that applies `java` the stand-in runtime. */
    fun settings(more: String): Fixture {
        val repositories = "repositories { maven { url = '${File(root, "build/repo").toURI()}' } }"
        val files = "project.files('${runtime.invariantSeparatorsPath}')"
        val dependency = "project.sourceSets.all { project.dependencies.add(it.compileOnlyConfigurationName, $files) }"
        val eachProject = "gradle.beforeProject { project -> project.plugins.withId('java') { $dependency } }"
        return write("settings.gradle", "pluginManagement { $repositories }\n$eachProject\n$more")
    }

    fun script(
        body: String = "",
        project: String = "."
    ) = write("$project/build.gradle", "plugins { id 'java'; id 'nlgcheck' version '$pluginVersion' }\n$body")

    fun language(
        source: String,
        project: String = ".",
        sourceSet: String = "main"
    ) = apply {
        write("$project/src/$sourceSet/neverlang/Language.nl", source)
        val sources = File(folder, "$project/src/$sourceSet")
        standIn("translate", File(sources, "neverlang"), "--out", File(sources, "java"), "--clean")
    }

    fun read(path: String) = Result(0, File(folder, path).readText())

    /** Compiles without Gradle, and returns the class folder. */
    fun compile() = javac(File(folder, "src"), File(folder, "classes"), "-cp", runtime)

    fun gradle(vararg arguments: String) = execute(folder, listOf(gradleUnderTest, "--console=plain", *arguments))
}
