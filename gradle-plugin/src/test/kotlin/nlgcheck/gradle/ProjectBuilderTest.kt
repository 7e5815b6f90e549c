package nlgcheck.gradle

import org.gradle.api.GradleException
import org.gradle.testfixtures.ProjectBuilder
import org.gradle.util.GradleVersion
import org.junit.Assert.assertThrows
import org.junit.Assert.assertTrue
import org.junit.Test
import java.io.File

/** Runs on the API jar of the newest Gradle that Maven Central has. */
class ProjectBuilderTest {
    @Test
    fun `the plugin applies, joins check, and its task finds an error`() {
        assertTrue(GradleVersion.current().version, GradleVersion.current() >= GradleVersion.version("8.0"))
        val fixture = Fixture().language("$calc\n$misspeltTerms")
        fixture.compile().copyRecursively(File(fixture.folder, "build/classes/java/main"))
        val project = ProjectBuilder.builder().withProjectDir(fixture.folder).build()
        project.pluginManager.apply("nlgcheck")
        project.pluginManager.apply("java")

        val task = project.tasks.getByName("nlgcheck") as NlgcheckTask
        assertTrue(task in project.tasks.getByName("check").dependsOn)
        assertTrue(project.tasks.getByName("compileJava") in task.taskDependencies.getDependencies(task))
        assertTrue(File(fixture.folder, "src/main/neverlang/Language.nl") in task.inputs.files.asFileTree)
        Result(0, "${assertThrows(GradleException::class.java) { task.run() }.message}").says("nlgcheck found errors")
        Result(0, File(task.reportsDir, "nlgcheck.txt").readText()).says("--> src/main/neverlang/Language.nl:4:45")
    }
}
