package nlgcheck.gradle

import org.gradle.api.Plugin
import org.gradle.api.Project
import org.gradle.api.tasks.SourceSetContainer
import java.io.File
import java.util.concurrent.Callable

class NlgcheckPlugin : Plugin<Project> {
    override fun apply(project: Project) {
        val extension = project.extensions.create("nlgcheck", NlgcheckExtension::class.java)

        // `tasks.register` is missing from Gradle 4.8. These tasks resolve nothing until they run.
        val check = project.tasks.create("nlgcheck", NlgcheckTask::class.java)
        check.description = "Checks that no program reads an undefined or ill-typed attribute."
        check.baseline.from(Callable { extension.baseline })
        val buildDirectory = project.layout.buildDirectory
        check.reports.set(project.provider { File(buildDirectory.get().asFile, "reports/nlgcheck") })

        val record = project.tasks.create("nlgcheckBaseline", NlgcheckBaselineTask::class.java)
        record.description = "Records today's findings, so that only new ones fail the build."
        record.baseline.set(project.provider { project.file(extension.baseline) })
        check.mustRunAfter(record)

        val tasks = listOf(check, record)
        tasks.forEach { configure(it, project, extension) }
        project.pluginManager.withPlugin("java") {
            val main = (project.property("sourceSets") as SourceSetContainer).getByName("main")
            for (task in tasks) {
                task.ownClasses.from(main.output.classesDirs)
                task.classpath.from(Callable { main.runtimeClasspath }, Callable { main.compileClasspath })
            }
            project.tasks.getByName("check").dependsOn(check)
        }
    }

    private fun configure(
        task: CheckerTask,
        project: Project,
        extension: NlgcheckExtension
    ) {
        task.group = "verification"
        task.options.set(project.provider { extension.options() })
        task.sourceDirs.from(Callable { extension.sourceDirs })
        task.jdk.set(project.provider { project.file(extension.jdk ?: System.getProperty("java.home")) })
        task.library.from(Callable { listOfNotNull(project.findProperty(NativeLibrary.PROPERTY)) })
    }
}
