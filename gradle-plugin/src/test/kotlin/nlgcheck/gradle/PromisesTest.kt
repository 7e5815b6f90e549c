package nlgcheck.gradle

import org.junit.Test

/** What release 8e57642 offered, and every later one keeps. This test passes on that release: never adapt its script. */
class PromisesTest {
    private val script =
        """
        import nlgcheck.gradle.*
        plugins { id 'java'; id 'nlgcheck' version '0.1' }
        nlgcheck {
            nlgcheckVersion = '0.1.0'
            languages = ['calc.Calc']
            sourceDirs = ['src/main/neverlang']
            startSymbol = 'Program'
            roles = '<+ evaluation'
            endemics = [Env: 'java.lang.String']
            rootAttributes = [file: 'java.io.File']
            severities = ['missing-attribute': 'warning']
            warningsAsErrors = true
            ignoreFailures = true
            showNotes = true
            baseline = 'accepted.json'
            jdk = System.getProperty('java.home')
        }
        task nlgcheckTest(type: NlgcheckTask) { sourceSet(sourceSets.test) }
        task nlgcheckTestBaseline(type: NlgcheckBaselineTask) { sourceSet(sourceSets.test); baseline.set(file('test.json')) }
        task replayTest(type: NlgcheckReplayTask) {
            sourceSet(sourceSets.test)
            baseline.setFrom('none.json')
            reports.set(file('replayed'))
        }
        task byHand(type: NlgcheckTask) {
            options.set(['--language=calc.Calc', '--ignore-failures'])
            classpath.from(sourceSets.main.runtimeClasspath)
            ownClasses.from(sourceSets.main.output.classesDirs)
            baseline.setFrom('none.json')
            reports.set(file('by-hand'))
            jdk.set(file(System.getProperty('java.home')))
            library.setFrom()
            libraryFolder.from('unpacked')
        }
        def task = tasks.nlgcheck
        println task.options.get().join(' ')
        println([task.sourcePaths, relativePath(task.reportsDir), task.pathInBuild, task.jdkVersion.take(12)])
        println([task.sourceDirs, task.helperSources].collect { relativePath(it.singleFile) })
        """.trimIndent()

    @Test
    fun `its tasks, settings and task properties remain`() {
        val project = Fixture().write("build.gradle", script).language(misspelt)
        project.language(misspelt.replace("calc.", "trial."), sourceSet = "test")
        val added = arrayOf("nlgcheckTest", "nlgcheckTestBaseline", "replayTest", "byHand")
        val result = project.gradle("nlgcheckReplay", "nlgcheckBaseline", "check", "-x", "test", *added)
        result.passes().says(
            "--language=calc.Calc --start=Program --roles=<+ evaluation --endemic=Env=java.lang.String --root-attribute=file=java.io.File",
            "--severity=missing-attribute=warning --warnings-as-errors --ignore-failures --notes",
            "[[src/main/neverlang], build/reports/nlgcheck, , JAVA_VERSION]",
            "[src/main/neverlang, src/main/java]"
        )
        project.read("build/reports/nlgcheckReplay/nlgcheck.txt").says("error[missing-attribute]", "replay: reproduced")
        project.read("accepted.json").says("\"language\":\"calc.Calc\"")
        project.read("build/reports/nlgcheck/nlgcheck.txt").says("0 errors", "1 suppressed")
        project.read("build/reports/nlgcheckTest/nlgcheck.txt").says("--> src/test/neverlang/Language.nl:4:45")
        project.read("test.json").says("\"language\":\"trial.Calc\"")
        project.read("replayed/nlgcheck.txt").says("in trial.Calc", "replay: reproduced")
        project.read("by-hand/nlgcheck.txt").says("--> src/main/neverlang/Language.nl:4:45")
    }
}
