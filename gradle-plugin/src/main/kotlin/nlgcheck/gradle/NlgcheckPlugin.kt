package nlgcheck.gradle

import org.gradle.api.Plugin
import org.gradle.api.Project
import org.gradle.api.Task
import java.io.File
import java.util.concurrent.Callable

internal const val CHECK = "nlgcheck"
private const val BASELINE = "nlgcheckBaseline"
private const val FORMAT_PROPERTY = "nlgcheck.format"

class NlgcheckPlugin : Plugin<Project> {
    override fun apply(project: Project) {
        val extension = project.extensions.create("nlgcheck", NlgcheckExtension::class.java)
        applyDefaults(project, extension)

        project.addTask(BASELINE, NlgcheckBaselineTask::class.java) {
            it.description = "Records today's findings, so that only new ones fail the build."
            checkMainSources(it, extension)
        }
        project.addTask(CHECK, NlgcheckTask::class.java) {
            it.description = "Checks that no program reads an undefined or ill-typed attribute."
            checkMainSources(it, extension)
        }
        project.addTask("nlgcheckReplay", NlgcheckReplayTask::class.java) {
            it.description = "Runs each finding's program on your Neverlang. This runs your actions, which may write files."
            it.samples.set(project.provider { provided(extension.samples)?.let(project::file) })
            checkMainSources(it, extension)
        }
        project.addTask("nlgcheckAttributes", NlgcheckAttributesTask::class.java) {
            it.description = "Lists the attributes of each nonterminal."
            checkMainSources(it, extension)
        }
        project.pluginManager.withPlugin("java") {
            project.configureTasks(Task::class.java) { if (it.name == "check") it.dependsOn(CHECK) }
        }
        addSourceSetTasks(project)
    }

    /** These also hold for the tasks that a build adds. */
    private fun applyDefaults(
        project: Project,
        extension: NlgcheckExtension
    ) {
        project.configureTasks(CheckerTask::class.java) { task ->
            task.group = "verification"
            task.options.set(project.provider { policyOf(project, task, extension) })
            task.jdk.set(project.provider { jdkOf(project, task, extension) })
            task.mainSourceDirs.from(Callable { extension.sourceDirs })
            task.mainClasses.from(Callable { listOfNotNull(project.mainSourceSet()?.output?.classesDirs) })
            task.library.from(Callable { listOfNotNull(project.ownProperty(NativeLibrary.PROPERTY)) })
            task.libraryFolder.from(Callable { listOfNotNull(project.ownProperty(NativeLibrary.FOLDER_PROPERTY)) })
        }
        project.configureTasks(NlgcheckTask::class.java) { task ->
            task.baseline.from(Callable { extension.baseline })
            task.reports.set(project.provider { reportsOf(project, task, extension) })
            task.mustRunAfter(BASELINE)
        }
        project.configureTasks(NlgcheckReplayTask::class.java) { task ->
            task.baseline.from(Callable { extension.baseline })
            task.reports.set(project.provider { reportsOf(project, task, extension) })
        }
        project.configureTasks(NlgcheckAttributesTask::class.java) { task ->
            task.reports.set(project.provider { reportsOf(project, task, extension) })
        }
        project.configureTasks(NlgcheckBaselineTask::class.java) { it.baseline.set(project.provider { project.file(extension.baseline) }) }
    }

    private fun policyOf(
        project: Project,
        task: CheckerTask,
        extension: NlgcheckExtension
    ): List<String> {
        if (task is NlgcheckAttributesTask) return emptyList()
        val format = project.ownProperty(FORMAT_PROPERTY) ?: extension.format
        return extension.policy() + listOfNotNull(format?.let { "--format=$it" })
    }

    private fun reportsOf(
        project: Project,
        task: CheckerTask,
        extension: NlgcheckExtension
    ) = File(project.file(provided(extension.reportsDir) ?: project.layout.buildDirectory.dir("reports")), task.name)

    /** This may run while the task does, when `Task.project` is forbidden. */
    private fun jdkOf(
        project: Project,
        task: CheckerTask,
        extension: NlgcheckExtension
    ): File {
        val sourceSet = task.checkedSourceSet ?: project.mainSourceSet()
        return project.file(provided(extension.jdk) ?: sourceSet?.let(project::compilerHome) ?: System.getProperty("java.home"))
    }

    private fun checkMainSources(
        task: CheckerTask,
        extension: NlgcheckExtension
    ) {
        val project = task.project
        task.mayHaveNoClasses = true
        task.options.set(project.provider { extension.selection() + policyOf(project, task, extension) })
        task.sourceDirs.from(Callable { extension.sourceDirs })
        task.mainSourceDirs.setFrom()
        task.readClassesOf { project.mainSourceSet() }
    }
}
