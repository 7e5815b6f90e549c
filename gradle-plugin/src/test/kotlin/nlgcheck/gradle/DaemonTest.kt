package nlgcheck.gradle

import org.junit.AfterClass
import org.junit.Assert.assertEquals
import org.junit.Test
import java.io.File

/** What one build leaves behind for the next. */
class DaemonTest {
    companion object {
        // With a registry of their own, these builds cannot land in another idle daemon.
        private val registry = "-Dorg.gradle.daemon.registry.base=${Fixture().folder}"

        @AfterClass
        @JvmStatic
        fun stop() {
            Fixture().gradle(registry, "--stop").passes()
        }
    }

    private val project = Fixture().script("println 'process ' + java.lang.management.ManagementFactory.runtimeMXBean.name")

    private fun check(vararg arguments: String) = project.gradle(registry, "--daemon", "nlgcheck", *arguments)

    private fun assertOneDaemon(vararg builds: Result) {
        val processes = builds.map { build -> build.output.lines().single { it.startsWith("process ") } }
        assertEquals(builds.map { processes[0] }, processes)
    }

    @Test
    fun `a warm daemon takes up a library that is named or rebuilt`() {
        val original = File(root, "target/plugin/" + System.mapLibraryName("nlgcheck_bridge")).readText(Charsets.ISO_8859_1)
        val library = File(project.folder, "library")

        // The words of the summary tell which library ran.
        fun checkSaying(words: String): Result {
            library.writeText(original.replace("no program of", words), Charsets.ISO_8859_1)
            return check("-Pnlgcheck.library=$library").passes().says("proved that $words calc.Calc")
        }
        project.language("$calc\n$terms")
        assertOneDaemon(check().passes().says("proved that no program of"), checkSaying("NO program of"), checkSaying("no PROGRAM of"))
    }

    @Test(timeout = 120_000)
    fun `helpers that multiply without end hold up neither the other actions nor the daemon`() {
        val node = "neverlang.runtime.ASTNode node"
        val methods = (0 until 40).joinToString(" ") { "static void m$it($node) { m${it + 1}(node); m${it + 1}(node); }" }
        val endless = "module calc.Endless { reference syntax { Program <-- \"!\"; } role(evaluation) { 0 .{ Help.m0(\$n); }. } }"
        val helper = "package calc; class Help { $methods static void m40($node) { node.setValue(\"a\", 1); } }"
        project.language(misspelt.replace("slices", "slices calc.Endless") + "\n$endless").write("src/main/java/calc/Help.java", helper)
        val first = check().fails().says("warning[unanalysed-code]", "error[missing-attribute]", "1 error and 1 warning in calc.Calc")
        project.language("$calc\n$terms")
        assertOneDaemon(first, check().passes().says("proved that no program of calc.Calc"))
    }
}
