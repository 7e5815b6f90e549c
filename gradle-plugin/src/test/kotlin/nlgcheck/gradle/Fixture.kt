package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import java.io.File
import java.nio.file.Files

private val root = File(System.getProperty("nlgcheck.root"))
val pluginVersion: String = System.getProperty("nlgcheck.version")
val pluginJar = File(root, "build/repo/nlgcheck/nlgcheck-gradle-plugin/$pluginVersion/nlgcheck-gradle-plugin-$pluginVersion.jar")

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

class Result(
    val status: Int,
    val output: String
) {
    fun passes() = also { assertEquals(output, 0, status) }

    fun fails() = also { assertEquals(output, 1, status) }

    fun says(vararg parts: String) = also { parts.forEach { assertTrue("'$it' is not in:\n$output", it in output) } }
}

fun execute(
    folder: File,
    command: List<Any>
): Result {
    val process = ProcessBuilder(command.map { it.toString() }).directory(folder).redirectErrorStream(true).start()
    val output = process.inputStream.bufferedReader().readText()
    return Result(process.waitFor(), output)
}

private fun devtools(vararg arguments: Any) = execute(root, listOf(File(root, "target/release/nlgcheck-devtools"), *arguments)).passes()

/** A project in a fresh folder, whose `.nl` files have already been translated to Java. */
class Fixture(
    name: String = "project"
) {
    val folder = File(Files.createTempDirectory(Files.createDirectories(File(root, "build/tests").toPath()), "").toFile(), name)

    init {
        settings("")
    }

    fun write(
        path: String,
        text: String
    ) = apply { File(folder, path).apply { parentFile.mkdirs() }.writeText(text) }

    fun settings(more: String) =
        write("settings.gradle", "pluginManagement { repositories { maven { url = uri('${File(root, "build/repo").toURI()}') } } }\n$more")

    fun script(
        body: String = "",
        project: String = "."
    ) = write("$project/build.gradle", "plugins { id 'java'; id 'nlgcheck' version '$pluginVersion' }\n$body")

    fun language(
        source: String,
        project: String = ".",
        hasRuntime: Boolean = true
    ) = apply {
        write("$project/src/main/neverlang/Language.nl", source)
        val java = File(folder, "$project/src/main/java").apply { deleteRecursively() }
        devtools("translate", File(folder, "$project/src/main/neverlang"), "--out", java)
        if (hasRuntime) devtools("stand-in", "--out", java)
    }

    /** Compiles without Gradle, and returns the class folder. */
    fun compile(): File {
        val sources = folder.walk().filter { it.extension == "java" }.toList()
        execute(folder, listOf(File(System.getProperty("java.home"), "bin/javac"), "-d", "classes") + sources).passes()
        return File(folder, "classes")
    }

    /** `NLGCHECK_TEST_GRADLE` names another Gradle to test with, such as 8 or 9. */
    fun gradle(vararg arguments: String): Result {
        val gradle = System.getenv("NLGCHECK_TEST_GRADLE") ?: System.getenv("NLGCHECK_GRADLE") ?: "gradle"
        return execute(folder, listOf(gradle, "--console=plain", *arguments))
    }
}
