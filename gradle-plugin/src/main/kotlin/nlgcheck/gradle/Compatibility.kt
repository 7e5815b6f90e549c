package nlgcheck.gradle

import org.gradle.api.Action
import org.gradle.api.GradleException
import org.gradle.api.Project
import org.gradle.api.Task
import org.gradle.api.provider.Provider
import org.gradle.api.tasks.SourceSet
import org.gradle.api.tasks.SourceSetContainer
import org.gradle.api.tasks.compile.JavaCompile
import org.gradle.util.GradleVersion
import java.io.File

// The plugin is compiled against Gradle 8.11.1 and runs from 4.8 on. Whatever 4.8 lacks is used here and nowhere else.

private fun isAtLeast(version: String) = GradleVersion.current().baseVersion >= GradleVersion.version(version)

internal fun <T : Task> Project.addTask(
    name: String,
    type: Class<T>,
    configure: (T) -> Unit
) {
    if (isAtLeast("4.9")) tasks.register(name, type, Action(configure)) else tasks.create(name, type, Action(configure))
}

internal fun <T : Task> Project.configureTasks(
    type: Class<T>,
    configure: (T) -> Unit
) {
    if (isAtLeast("4.9")) tasks.withType(type).configureEach(Action(configure)) else tasks.withType(type).all(Action(configure))
}

internal fun Project.sourceSets(): Collection<SourceSet> =
    when {
        !pluginManager.hasPlugin("java-base") -> emptyList()
        else -> extensions.findByType(SourceSetContainer::class.java) ?: property("sourceSets") as SourceSetContainer
    }

internal fun Project.mainSourceSet(): SourceSet? = sourceSets().find { it.name == "main" }

/** Unlike `findProperty`, this never asks a parent project, which Isolated Projects forbids. */
internal fun Project.ownProperty(name: String): Any? =
    when {
        extensions.extraProperties.has(name) -> extensions.extraProperties.get(name)
        isAtLeast("7.4") -> providers.gradleProperty(name).orNull
        else -> findProperty(name)
    }

/** The JDK that compiles [sourceSet], if the build names one. */
internal fun Project.compilerHome(sourceSet: SourceSet): File? {
    val compile = tasks.findByName(sourceSet.compileJavaTaskName) as? JavaCompile ?: return null
    if (isAtLeast("6.7")) {
        val toolchain = compile.javaCompiler.orNull?.metadata
        return toolchain?.installationPath?.asFile
    }
    @Suppress("DEPRECATION")
    return if (compile.options.isFork) compile.options.forkOptions.javaHome else null
}

/** After a `VerificationException`, `--continue` still runs the tasks that use the reports. */
internal fun verificationFailure(message: String): Throwable {
    if (!isAtLeast("7.4")) return GradleException(message)
    // Naming the class in code would make older Gradles fail to load this file.
    val type = Class.forName("org.gradle.api.tasks.VerificationException")
    return type.getConstructor(String::class.java).newInstance(message) as Throwable
}

/** What a setting holds once providers have been asked. */
internal fun provided(value: Any?): Any? = if (value is Provider<*>) provided(value.orNull) else value
