package nlgcheck.gradle

import org.gradle.api.Project
import org.gradle.api.artifacts.Configuration
import org.gradle.api.artifacts.ProjectDependency
import org.gradle.api.artifacts.component.ProjectComponentIdentifier
import org.gradle.api.tasks.SourceSet
import java.io.File
import java.util.concurrent.Callable

internal fun usualFolder(sourceSet: String) = "src/$sourceSet/neverlang"

/** The configuration cache sees these calls of `listFiles`, and would not see those in Kotlin's `walk`. */
internal fun holdsNeverlang(file: File): Boolean = file.listFiles()?.any(::holdsNeverlang) ?: file.extension.equals("nl", ignoreCase = true)

/** The usual folder of each project on the class paths of [sourceSet]. Isolated Projects shows a project's folder, but not its settings. */
internal fun siblingFolders(
    project: Project,
    sourceSet: () -> SourceSet?
) = Callable {
    val names = listOfNotNull(sourceSet()?.runtimeClasspathConfigurationName, sourceSet()?.compileClasspathConfigurationName)
    val paths = names.flatMap { projectsIn(project.configurations.getByName(it)) }.toSet() - project.path
    paths.map { File(project.project(it).projectDir, usualFolder("main")) }
}

private fun projectsIn(configuration: Configuration): List<String> {
    // Gradle asks while it plans the build, so resolve that early only if there is a project to find.
    if (configuration.allDependencies.none { it is ProjectDependency }) return emptyList()
    val graph = configuration.incoming.resolutionResult
    val build = (graph.root.id as? ProjectComponentIdentifier)?.build
    val projects = graph.allComponents.mapNotNull { it.id as? ProjectComponentIdentifier }
    return projects.filter { it.build == build }.map { it.projectPath }
}
