package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Test
import java.io.File

class BuildTest {
    @Test
    fun `an error fails check with a clickable location, and the reports are still written`() {
        val project = Fixture("a project named caffè").script().language(misspelt)
        val source = File(project.folder, "src/main/neverlang/Language.nl")
        val reports = File(project.folder, "build/reports/nlgcheck")
        project.gradle("check").fails().says("$source:4:45", "fails on the program: x", "${reports.toPath().toUri()}nlgcheck.html")
        assertEquals(listOf("html", "json", "sarif", "txt"), reports.listFiles()?.map { it.extension }?.sorted())
    }

    @Test
    fun `a second run is up to date until an input changes`() {
        val project = Fixture().script().language("$calc\n$terms")
        project.script("nlgcheck { sourceDirs += 'absent' }")
        val warning = "`sourceDirs` names ${project.folder}/absent, which does not exist"
        project.gradle("nlgcheck").passes().says("proved that no program of calc.Calc", warning)
        project.gradle("nlgcheck", "--info").passes().says(":nlgcheck UP-TO-DATE")
        project.language(misspelt).gradle("nlgcheck").fails()
    }

    @Test
    fun `a cached result serves a copy of the project in another folder`() {
        val cache = File(Fixture().folder, "cache").toURI()
        val (first, second) =
            listOf("first", "second").map {
                Fixture(it).settings("buildCache { local { directory = new File(new URI('$cache')) } }").script().language("$calc\n$terms")
            }
        first.gradle("nlgcheck", "--build-cache").passes().says("proved")
        second.gradle("nlgcheck", "--build-cache", "--info").passes().says(":nlgcheck FROM-CACHE")
        assertFalse("first" in File(second.folder, "build/reports/nlgcheck/nlgcheck.sarif").readText().substringAfter("\"results\""))
    }

    @Test
    fun `the block that existing builds have works in Groovy`() {
        val block = "nlgcheck { nlgcheckVersion = '0.1.0-SNAPSHOT'; languages = [\"calc.\${'Calc'}\"] }"
        val project = Fixture().language("$misspelt\nlanguage calc.Broken { slices calc.Absent roles syntax < evaluation }")
        project.write("build.gradle", "plugins { id 'java'; id 'nlgcheck' version '0.1' }\n$block")
        project.gradle("nlgcheck").fails().says("1 error and 0 warnings in calc.Calc")
        project
            .script()
            .gradle("nlgcheck")
            .fails()
            .says("calc.Absent, which calc.Broken uses")
    }

    @Test
    fun `a helper that a report quotes is an input`() {
        val helper = "package calc; class Help { static int of(neverlang.runtime.ASTNode node) { return node.getValue(\"value\"); } }"
        val project = Fixture().script("nlgcheck { ignoreFailures = true }")
        project.language(misspelt.replace("\$main[1].value", "Help.of(\$main[1])"))
        project.write("src/main/java/calc/Help.java", "$helper // before").gradle("nlgcheck").passes()
        project.write("src/main/java/calc/Help.java", "$helper // after").gradle("nlgcheck").passes()
        project.read("build/reports/nlgcheck/nlgcheck.txt").says("// after")
    }

    @Test
    fun `a second task checks another source set`() {
        val project = Fixture().language("$calc\n$terms").language(misspelt.replace("calc.", "trial."), sourceSet = "test")
        val tasks =
            """
            nlgcheck { languages = ['calc.Calc'] }
            task nlgcheckTest(type: NlgcheckTask) { sourceSet(sourceSets.test) }
            task byHand(type: NlgcheckTask) {
                classpath.from(sourceSets.test.runtimeClasspath)
                ownClasses.from(sourceSets.test.output.classesDirs)
            }
            task forgotten(type: NlgcheckTask)
            task noJdk(type: NlgcheckTask) { sourceSet(sourceSets.test); jdk.set(projectDir) }
            """.trimIndent()
        val plugins = "import nlgcheck.gradle.NlgcheckTask\nplugins { id 'java'; id 'nlgcheck' version '$pluginVersion' }"
        val result =
            project
                .write(
                    "build.gradle",
                    "$plugins\n$tasks"
                ).gradle("nlgcheck", "nlgcheckTest", "byHand", "forgotten", "noJdk", "--continue")
        result.fails().says("proved that no program of calc.Calc", ":forgotten has no classes to check")
        result.says("Point the `jdk` setting", "(shown with showNotes = true)").omits("--jdk", "--notes")
        project.read("build/reports/nlgcheckTest/nlgcheck.txt").says("--> src/test/neverlang/Language.nl:4:45")
        project.read("build/reports/byHand/nlgcheck.txt").says("1 error and 0 warnings in trial.Calc")
    }

    @Test
    fun `the plugin can be applied before java, or with no language`() {
        val project = Fixture().write("build.gradle", "plugins { id 'nlgcheck' version '$pluginVersion' }")
        val result = project.gradle("nlgcheck").passes()
        result.says("no language to check").omits("does not exist")
        project.write("build.gradle", "plugins { id 'nlgcheck' version '$pluginVersion' }\napply plugin: 'java'")
        project.gradle("check").passes()
        project
            .language(misspelt)
            .gradle("check")
            .fails()
            .says("error[missing-attribute]")
    }

    @Test
    fun `settings decide whether the build fails`() {
        val project = Fixture().language(misspelt)
        val lenient = "severities = ['missing-attribute': 'warning']"
        project
            .script("nlgcheck { ignoreFailures = true; showNotes = true }")
            .gradle("check")
            .passes()
            .says("1 error", "note[unused")
        project
            .script("nlgcheck { $lenient }")
            .gradle("check")
            .passes()
            .says("warning[missing-attribute]")
        project.script("nlgcheck { $lenient; warningsAsErrors = true }").gradle("check").fails()
        project
            .script("nlgcheck { startSymbol = 'Term'; roles = '<+ evaluation' }")
            .gradle("check")
            .passes()
            .says("proved")
    }

    @Test
    fun `a baseline accepts the findings of today`() {
        val project = Fixture().script().language(misspelt)
        project.gradle("nlgcheckBaseline", "nlgcheck").passes().says("wrote the baseline")
        project
            .language("\n\n$misspelt")
            .gradle("check")
            .passes()
            .says("1 suppressed")
        project.language(misspelt.replace("int value", "Object other = \$main.other; int value")).gradle("check").fails()
    }

    @Test
    fun `a module is checked as a library, and only a replay gets the samples`() {
        val project = Fixture().settings("include 'library', 'sampled'")
        project.script("nlgcheck { libraries = ['calc.Terms']; samples = 'absent' }", "library").language(terms, "library")
        project.script("nlgcheck { samples = 'absent' }", "sampled").language("$calc\n$terms", "sampled")
        val result = project.gradle(":library:nlgcheck", ":sampled:nlgcheckReplay", "--continue")
        result.fails().says("${project.folder}/sampled/absent").omits(":library:nlgcheck FAILED")
        project.read("library/build/reports/nlgcheck/nlgcheck.json").says("calc.Terms")
    }

    @Test
    fun `the attributes of a nonterminal are listed despite errors, whatever the block says of findings`() {
        val block = "nlgcheck { languages = ['calc.Calc']; severities = ['idle-role': 'off']; showNotes = true; format = 'short' }"
        val project = Fixture().script(block).language(calc.replace("int value", "Object other = \$main.other; int value") + "\n$terms")
        val result = project.gradle("nlgcheckAttributes", "--nonterminal", "Term")
        result.passes().says("\nTerm\n", " gives value: Integer").omits("\nProgram\n")
        val reports = File(project.folder, "build/reports/nlgcheckAttributes").list()?.sorted()
        assertEquals(listOf("attributes.html", "attributes.json", "attributes.txt"), reports)
    }

    @Test
    fun `sources outside sourceDirs are not read, so an ignore comment there cannot leave a failing check up to date`() {
        val ignored = misspelt.replace("[1].value; }. }", "[1].value; }. } // nlgcheck: ignore missing-attribute")
        val project = Fixture().script("nlgcheck { sourceDirs = ['absent'] }").language(ignored)
        val result = project.gradle("nlgcheck").fails()
        result.says("error[missing-attribute]", "absent, which does not exist").omits("Language.nl")
    }
}
