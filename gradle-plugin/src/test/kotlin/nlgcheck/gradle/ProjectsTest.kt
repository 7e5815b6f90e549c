package nlgcheck.gradle

import org.junit.Test

class ProjectsTest {
    @Test
    fun `a language takes its modules and their sources from a project that it depends on through another`() {
        val project = Fixture().settings("include 'library', 'between', 'language'")
        project.write("library/build.gradle", "apply plugin: 'java'").language(misspeltTerms, "library")
        project.write("between/build.gradle", "apply plugin: 'java'\ndependencies { implementation project(':library') }")
        val body = "dependencies { implementation project(':between') }"
        project.script(body, "language").language(calc, "language")
        project.gradle("nlgcheck").fails().says("library/src/main/neverlang/Language.nl:3:33", "(module `calc.Terms` in library.jar)")
        val sarif = project.read("language/build/reports/nlgcheck/nlgcheck.sarif")
        sarif.says("\"uri\": \"language/src/main/neverlang/Language.nl\"", "\"uri\": \"library/src/main/neverlang/Language.nl\"")
        project.read("language/build/reports/nlgcheck/nlgcheck.json").says("\"file\": \"src/main/neverlang/Language.nl\"")

        project.script("$body\nnlgcheck { sourceDirs += '../library/src/main/neverlang' }", "language")
        project.gradle("nlgcheck").fails().says("library/src/main/neverlang/Language.nl:3:33")
    }

    @Test
    fun `parallel subprojects each load the plugin in a class loader of their own`() {
        val project = Fixture().settings("include 'one', 'two'")
        for ((name, source) in mapOf("one" to terms, "two" to misspeltTerms)) {
            // Scripts with different class paths cannot share a class loader.
            val script = "buildscript { dependencies { classpath files('${pluginJar.invariantSeparatorsPath}', 'src') } }"
            val loader = "println 'loader ' + System.identityHashCode(plugins.getPlugin('nlgcheck').class.classLoader)"
            project.write("$name/build.gradle", "$script\napply plugin: 'java'\napply plugin: 'nlgcheck'\n$loader")
            project.language("$calc\n$source", name)
        }
        val result = project.gradle("nlgcheck", "--parallel", "--continue").fails().says("proved", "1 error")
        check(
            result.output
                .lines()
                .filter { it.startsWith("loader ") }
                .distinct()
                .size == 2
        ) { result.output }
    }
}
