package nlgcheck.gradle

import org.junit.Test

/** The ways to write a setting in Groovy. Each is tried in a project of its own, and all in one build. */
class SettingsTest {
    private fun assertOptions(vararg forms: Pair<String, String>) {
        val project = Fixture().settings("include " + forms.indices.joinToString { "'p$it'" })
        val show = "println \"\$name: \${tasks.nlgcheck.options.get()} \${tasks.nlgcheck.sourcePaths}\""
        forms.forEachIndexed {
            index,
            form
            ->
            project.script("ext.late = 'early'\nnlgcheck { ${form.first} }\nlate = 'x'\n$show", "p$index")
        }
        val result = project.gradle("help").passes()
        forms.forEachIndexed { index, form -> result.says("p$index: ${form.second}") }
    }

    @Test
    fun `the forms of the first release keep working`() =
        assertOptions(
            "languages = ['a', \"\${'b'}\"]" to "[--language=a, --language=b] [src/main/neverlang]",
            "languages += 'a'; languages += ['b']" to "[--language=a, --language=b]",
            "languages = ['a'] as String[]" to "[--language=a]",
            "startSymbol 'S'; showNotes true" to "[--start=S, --notes]",
            "sourceDirs += 'more'" to "[] [src/main/neverlang, more]",
            "sourceDirs = [file('a'), 'b']" to "[] [a, b]",
            "severities += ['r': 'off']; severities += ['s': \"\${'note'}\"]" to "[--severity=r=off, --severity=s=note]",
            "startSymbol = \"\${'S'}\"; roles = 'r'; roles = null" to "[--start=S]",
            "warningsAsErrors = 'yes'; ignoreFailures = warningsAsErrors" to "[--warnings-as-errors, --ignore-failures]"
        )

    @Test
    fun `lists and maps can be added to`() =
        assertOptions(
            "languages << 'a' << 'b'" to "[--language=a, --language=b]",
            "libraries = ['a']; libraries << 'b'" to "[--library=a, --library=b]",
            "sourceDirs << 'more'" to "[] [src/main/neverlang, more]",
            "severities['r'] = 'off'" to "[--severity=r=off]",
            "endemics = [Env: 'a.Env']; rootAttributes['file'] = 'b.C'" to "[--endemic=Env=a.Env, --root-attribute=file=b.C]",
            "sourceDirs = files('a', 'b'); sourceDirs << 'c'" to "[] [a, b, c]",
            "languages = 'a'; sourceDirs = 'b'" to "[--language=a] [b]"
        )

    @Test
    fun `a provider is asked only when a task needs its value`() =
        assertOptions(
            "languages = provider { [late] }; languages << provider { 'y' }" to "[--language=x, --language=y]",
            "sourceDirs = provider { late }" to "[] [x]",
            "severities = provider { [r: late] }; severities['s'] = provider { late }" to "[--severity=r=x, --severity=s=x]",
            "startSymbol = provider { late }; roles = provider { null }" to "[--start=x]",
            "libraries = provider { [late] }; format = provider { late }" to "[--library=x, --format=x]",
            "showNotes = provider { late == 'x' }; ignoreFailures = provider { 'false' }" to "[--notes]"
        )

    @Test
    fun `no value that is worked out while a task runs asks the task for its project`() {
        // Gradle 8.5 refuses that, but neither Gradle that we test with notices it in a provider.
        val script =
            """
            import nlgcheck.gradle.NlgcheckTask
            class Watched extends NlgcheckTask {
                public int asked
                Project getProject() { asked++; super.getProject() }
            }
            def task = tasks.create('watched', Watched) { it.sourceSet(sourceSets.test) }
            task.asked = 0
            [task.jdk, task.options, task.reports]*.get()
            [task.classpath, task.ownClasses, task.helperSources, task.baseline, task.library, task.libraryFolder]*.files
            println 'asked ' + task.asked + ' times'
            """.trimIndent()
        val result = Fixture().script(script).gradle("help")
        result.passes().says("asked 0 times")
    }
}
