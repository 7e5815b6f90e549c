package nlgcheck.gradle

import org.gradle.api.DefaultTask
import org.gradle.api.GradleException
import org.gradle.api.file.ConfigurableFileCollection
import org.gradle.api.provider.ListProperty
import org.gradle.api.provider.Property
import org.gradle.api.tasks.Classpath
import org.gradle.api.tasks.Input
import org.gradle.api.tasks.InputFiles
import org.gradle.api.tasks.Internal
import org.gradle.api.tasks.PathSensitive
import org.gradle.api.tasks.PathSensitivity
import java.io.File

/** What both tasks hand to the checker. No input holds an absolute path, so cached results can move between machines. */
abstract class CheckerTask : DefaultTask() {
    private val projectDir: File = project.projectDir
    private val home = File(project.gradle.gradleUserHomeDir, "nlgcheck")

    @get:Input
    val options: ListProperty<String> = project.objects.listProperty(String::class.java)

    @get:Classpath
    val classpath: ConfigurableFileCollection = project.files()

    /** Where languages are looked for, if none is named. */
    @get:Classpath
    val ownClasses: ConfigurableFileCollection = project.files()

    @get:InputFiles
    @get:PathSensitive(PathSensitivity.RELATIVE)
    val sourceDirs: ConfigurableFileCollection = project.files()

    /** Reports name files by these paths. */
    @get:Input
    val sourcePaths: List<String>
        get() = sourceDirs.files.map { it.relativeToOrSelf(projectDir).invariantSeparatorsPath }

    @get:Internal
    val jdk: Property<File> = project.objects.property(File::class.java)

    @get:Input
    val jdkVersion: String
        get() {
            val release = File(jdk.get(), "release").takeIf { it.isFile }?.readLines()
            return release?.find { it.startsWith("JAVA_VERSION=") } ?: "unknown"
        }

    /** A native library to use instead of the one in the plugin's jar. */
    @get:InputFiles
    @get:PathSensitive(PathSensitivity.NONE)
    val library: ConfigurableFileCollection = project.files()

    /** Returns whether there are errors. */
    protected fun check(more: List<String>): Boolean {
        fun joined(files: Iterable<File>) = files.filter { it.exists() }.joinToString(File.pathSeparator)
        val paths =
            listOf("--classpath=${joined(classpath)}", "--project-classes=${joined(ownClasses)}") +
                listOf("--project-dir=$projectDir", "--jdk=${jdk.get()}", "--cache-dir=${File(home, "cache")}") +
                sourceDirs.files.filter { it.exists() }.map { "--source=$it" }

        NativeLibrary.load(library.files.firstOrNull(), home)
        val outcome = NativeChecker.execute(listOf("check") + paths + options.get() + more) { logger.lifecycle(it) }
        if (outcome.status > 1) throw GradleException(outcome.err.trim())
        val text = (outcome.err + outcome.out).trim().replace("(shown with --notes)", "(shown with showNotes = true)")
        if (outcome.status == 1) logger.error(text) else logger.warn(text)
        return outcome.status == 1
    }
}
