package nlgcheck.gradle

import org.gradle.api.Project
import java.util.concurrent.Callable

/**
 * Adds a check for each source set that has `.nl` files, and a baseline task for each check.
 *
 * This comes after the script and its own `afterEvaluate` blocks, since a task that a build makes keeps its name.
 */
internal fun addSourceSetTasks(project: Project) {
    fun add() {
        addChecks(project)
        addBaselines(project)
    }
    if (project.state.executed) add() else project.afterEvaluate { project.afterEvaluate { add() } }
}

private fun addChecks(project: Project) {
    for (sourceSet in project.sourceSets().filter { it.name != "main" }) {
        val name = sourceSet.getTaskName(CHECK, null)
        if (name in project.tasks.names || !holdsNeverlang(project.file(usualFolder(sourceSet.name)))) continue
        project.addTask(name, NlgcheckTask::class.java) {
            it.description = "Checks the languages of the source set '${sourceSet.name}'."
            it.sourceSet(sourceSet)
        }
    }
}

private fun addBaselines(project: Project) {
    val checks = project.tasks.withType(NlgcheckTask::class.java)
    val lacking = checks.names.filter { "${it}Baseline" !in project.tasks.names }
    for (name in lacking) {
        project.addTask("${name}Baseline", NlgcheckBaselineTask::class.java) { it.recordFor(project, checks.getByName(name)) }
    }
    project.configureTasks(NlgcheckTask::class.java) { if (it.name in lacking) it.mustRunAfter("${it.name}Baseline") }
}

private fun NlgcheckBaselineTask.recordFor(
    project: Project,
    check: NlgcheckTask
) {
    description = "Records today's findings of ${check.name}, so that only new ones fail it."
    dependsOn(Callable { check.dependsOn })
    options.set(check.options)
    classpath.from(check.classpath)
    ownClasses.from(check.ownClasses)
    sourceDirs.from(check.sourceDirs)
    siblingSourceDirs.from(check.siblingSourceDirs)
    jdk.set(check.jdk)
    library.setFrom(check.library)
    libraryFolder.setFrom(check.libraryFolder)
    baseline.set(project.provider { checkNotNull(check.baseline.lastOrNull()) { "${check.path} reads no baseline" } })
}
