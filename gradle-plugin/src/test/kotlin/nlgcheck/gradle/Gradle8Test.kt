package nlgcheck.gradle

import org.junit.Assume.assumeTrue
import org.junit.Test
import java.io.File

/** What Gradle 4.8 does not have. */
class Gradle8Test {
    @Test
    fun `two projects pass and fail with the configuration cache, Isolated Projects and a toolchain`() {
        val jdk25 = System.getProperty("nlgcheck.jdk25")
        assumeTrue(jdk25.isNotEmpty())
        val toolchain = "java { toolchain { languageVersion = JavaLanguageVersion.of(25) } }"
        // JDK 17 does not know that an ArrayList is a SequencedCollection.
        val reader = calc.replace("int value", "java.util.SequencedCollection<String> value")
        val writer = terms.replace("= 1", "= new java.util.ArrayList<String>()")
        val project = Fixture().settings("include 'library', 'language'")
        project.write("gradle.properties", "org.gradle.unsafe.isolated-projects=true\norg.gradle.java.installations.paths=$jdk25")
        project.script(toolchain, "library").language(writer, "library")
        val settings = "nlgcheck { warningsAsErrors = providers.gradleProperty('strict').orElse('true') }"
        project.script("$toolchain\n$settings\ndependencies { implementation project(':library') }", "language")
        project.language(reader, "language")
        project.language(misspelt.replace("calc.", "trial."), "language", "test")
        val tasks = arrayOf("nlgcheckTestBaseline", "nlgcheckTest", "check", "-x", ":language:test")

        fun check() = project.gradle(*tasks, "--configuration-cache", "--warning-mode=fail")
        check().passes().says("Isolated projects", "proved that no program of calc.Calc", "Configuration cache entry stored")
        project.language(writer.replace("value", "valeu"), "library")
        check().fails().says("Reusing configuration cache", "error[missing-attribute]", "library/src/main/neverlang/Language.nl:3:33")
    }

    @Test
    fun `with --continue, a task that uses the reports runs after errors`() {
        val publish = "tasks.register('publishReports', Copy) { from(tasks.named('nlgcheck')); into('published') }"
        val project = Fixture().script(publish).language(misspelt)
        project.gradle("publishReports", "--continue").fails()
        project.read("published/nlgcheck.sarif").says("missing-attribute")
    }

    @Test
    fun `the tasks pass the strict validation of plugins`() {
        // The task `validatePlugins` needs a worker process, which this Gradle cannot start, so call what it calls.
        val script =
            """
            import org.gradle.api.problems.Problems
            plugins { id 'nlgcheck' version '$pluginVersion' }
            def collector = org.gradle.plugin.devel.tasks.internal.ValidateAction.ValidationProblemCollector
            ['CheckerTask', 'NlgcheckTask', 'NlgcheckBaselineTask', 'NlgcheckReplayTask', 'NlgcheckAttributesTask'].each { name ->
                def problems = []
                def type = plugins.getPlugin('nlgcheck').class.classLoader.loadClass('nlgcheck.gradle.' + name)
                collector.collectValidationProblems(type, problems, true, services.get(Problems))
                println name + ': ' + problems*.contextualLabel
            }
            """.trimIndent()
        val result = Fixture().write("build.gradle", script).gradle("help")
        result.passes().says("CheckerTask: []", "NlgcheckTask: []", "BaselineTask: []", "ReplayTask: []", "AttributesTask: []")
    }

    @Test
    fun `a Gradle home that is mounted noexec does no harm`() {
        val project = Fixture().script().language("$calc\n$terms")
        val home = File(project.folder, "home").apply { File(this, "nlgcheck").mkdirs() }

        // The mount exists only for the processes of this one command.
        fun withMount(vararg command: String): Result {
            val mount = "mount -t tmpfs -o noexec none home/nlgcheck && exec \"\$@\""
            return execute(project.folder, listOf("unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh", *command))
        }
        assumeTrue(File("/usr/bin/unshare").exists() && withMount("true").status == 0)
        val check = arrayOf(gradleUnderTest, "nlgcheck", "--gradle-user-home=$home")
        withMount(*check, "-Pnlgcheck.libraryFolder=home/nlgcheck").fails().says("mounted noexec", "nlgcheck.libraryFolder")
        withMount(*check).passes().says("proved")
    }

    @Test
    fun `each configuration of our own build resolves under the variant rules`() {
        // This Gradle cannot run our Kotlin scripts, so each one's plugin and dependencies go into a Groovy one.
        val project = Fixture().write("settings.gradle", "include 'gradle-plugin'")
        val show =
            """
            def results = configurations[name].incoming.resolutionResult.allDependencies
            println name + ' lacks ' + results.findAll { it instanceof UnresolvedDependencyResult }*.requested
            """.trimIndent()
        for (folder in listOf(".", "gradle-plugin")) {
            val script = File(root, "$folder/build.gradle.kts").readText()
            val plugin = script.substringBefore("\n}").substringAfterLast("\n").trim(' ', '`')
            val dependencies = script.substringAfter("\ndependencies {").substringBefore("\n}")
            val names = Regex("""configurations\.create\((".+")\)""").findAll(script).joinToString { it.groupValues[1] }
            val body = "[$names].each { configurations.create(it) }\ndependencies { $dependencies }\n[$names].each { name -> $show }"
            project.write("$folder/build.gradle", "plugins { id '$plugin' }\nrepositories { mavenCentral() }\n$body")
        }
        val names = listOf("ktlint", "checkstyle", "soot", "kotlinCompiler", "kotlinLibrary", "gradle8Api", "junit")
        project.gradle("help").passes().says(*names.map { "$it lacks []" }.toTypedArray())
    }
}
