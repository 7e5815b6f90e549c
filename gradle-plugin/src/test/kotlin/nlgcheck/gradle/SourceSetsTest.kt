package nlgcheck.gradle

import org.junit.Test

class SourceSetsTest {
    @Test
    fun `each source set with sources has a check, and each check a baseline task`() {
        val script =
            """
            import nlgcheck.gradle.NlgcheckTask
            sourceSets { plain; twin; late }
            afterEvaluate {
                task nlgcheckLate(type: NlgcheckTask) { sourceSet(sourceSets.late); baseline.setFrom('late.json') }
            }
            gradle.projectsEvaluated { println tasks.names.findAll { it.startsWith('nlgcheck') && it.endsWith('Baseline') } }
            """.trimIndent()
        val project = Fixture().script(script).language(misspelt).write("src/plain/neverlang/notes.txt", "")
        project.language(calc.replace("calc.Calc", "trial.Calc").replace("calc.Main", "trial.Main"), sourceSet = "test")
        project.language("\n\n" + misspelt.replace("calc.Calc", "calc.Twin"), sourceSet = "twin")
        project.language(misspelt.replace("calc.", "late."), sourceSet = "late")

        val result = project.gradle("nlgcheckTest", "nlgcheckTwin", "--continue").fails()
        result.says("[nlgcheckBaseline, nlgcheckLateBaseline, nlgcheckTestBaseline, nlgcheckTwinBaseline]")
        project.read("build/reports/nlgcheckTest/nlgcheck.txt").says("--> src/test/neverlang/Language.nl:4:45", "::: src/main/neverlang")
        project.read("build/reports/nlgcheckTwin/nlgcheck.txt").says("--> src/twin/neverlang/Language.nl:6:45").omits("src/main")

        val checks = listOf("nlgcheck", "nlgcheckTest", "nlgcheckTwin", "nlgcheckLate")
        project.gradle(*(checks + checks.map { "${it}Baseline" }).toTypedArray()).passes()
        project.read("nlgcheck-baseline.json").says("calc.Calc", "trial.Calc", "calc.Twin").omits("late.Calc")
        project.read("late.json").says("late.Calc")
    }
}
