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
import org.gradle.api.tasks.SourceSet
import org.gradle.work.DisableCachingByDefault
import java.io.File
import java.util.concurrent.Callable

/** What the tasks hand to the checker. No input holds an absolute path, so cached results can move between machines. */
@DisableCachingByDefault(because = "each kind of task decides for itself")
abstract class CheckerTask : DefaultTask() {
    private val projectDir: File = project.projectDir
    private val rootDir: File = project.rootDir
    private val home = File(project.gradle.gradleUserHomeDir, "nlgcheck")

    /** Known only while the build is configured. */
    @Transient
    @JvmField
    internal var checkedSourceSet: SourceSet? = null

    /** The plugin's own tasks pass in a project without Java. One that a build adds must be told what to check. */
    @JvmField
    internal var mayHaveNoClasses = false

    /** Nobody named these, so they need not exist. */
    private val defaultSourceDirs = mutableSetOf(project.file(usualFolder("main")))

    /** Options of the command line. */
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

    /** The block's folders, for a task that checks something else and may meet the main source set's modules. */
    @get:InputFiles
    @get:PathSensitive(PathSensitivity.RELATIVE)
    internal val mainSourceDirs: ConfigurableFileCollection = project.files()

    @get:Internal
    internal val mainClasses: ConfigurableFileCollection = project.files()

    /** The folders of the projects that this one depends on. */
    @get:InputFiles
    @get:PathSensitive(PathSensitivity.RELATIVE)
    internal val siblingSourceDirs: ConfigurableFileCollection = project.files()

    /** Reports quote the helpers in the `java` folder beside each source folder. */
    @get:InputFiles
    @get:PathSensitive(PathSensitivity.RELATIVE)
    val helperSources: ConfigurableFileCollection = project.files(Callable { allSourceDirs().map { it.resolveSibling("java") } })

    /** SARIF names files from the root of the build. */
    @get:Input
    val pathInBuild: String
        get() = projectDir.relativeToOrSelf(rootDir).invariantSeparatorsPath

    /** Reports name files by these paths. */
    @get:Input
    val sourcePaths: List<String>
        get() = allSourceDirs().map { it.relativeToOrSelf(projectDir).invariantSeparatorsPath }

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

    /** Where the library is unpacked, if the usual places forbid running it. */
    @get:Internal
    val libraryFolder: ConfigurableFileCollection = project.files()

    /** Checks the languages of [sourceSet], whose `.nl` files are in `src/<its name>/neverlang`. */
    fun sourceSet(sourceSet: SourceSet) {
        checkedSourceSet = sourceSet
        val folder = project.file(usualFolder(sourceSet.name))
        sourceDirs.from(folder)
        defaultSourceDirs.add(folder)
        readClassesOf { sourceSet }
    }

    internal fun readClassesOf(sourceSet: () -> SourceSet?) {
        ownClasses.from(Callable { listOfNotNull(sourceSet()?.output?.classesDirs) })
        classpath.from(Callable { listOfNotNull(sourceSet()?.runtimeClasspath, sourceSet()?.compileClasspath) })
        siblingSourceDirs.from(siblingFolders(project, sourceSet))
    }

    private fun allSourceDirs() = sourceDirs.files + mainSourceDirs.files + siblingSourceDirs.files

    private fun sourcesToRead(): List<File> {
        // An unrelated source set may have units with the names of the main one's, whose sources would then mislead.
        val meetsMain = sourceDirs.none { it.exists() } || mainClasses.any { it in classpath }
        val folders = (sourceDirs.files + mainSourceDirs.files.filter { meetsMain } + siblingSourceDirs.files).filter { it.exists() }
        return folders.filter { folder -> folder in sourceDirs || folders.none { it != folder && folder.startsWith(it) } }
    }

    /** Runs [command], writes its reports into [folder], and fails if there are errors. */
    internal fun report(
        command: String,
        baseline: Iterable<File>,
        folder: File,
        more: List<String> = emptyList()
    ) {
        deleteReports(folder, "nlgcheck")
        val accepted = baseline.filter { it.exists() }.map { "--baseline=$it" }
        val hasErrors = showFindings(command, accepted + "--reports=$folder" + more)
        val link = File(folder, "nlgcheck.html").toPath().toUri()
        if (hasErrors) throw verificationFailure("nlgcheck found errors. See the report at $link")
        logger.lifecycle("See the report at $link")
    }

    /** Returns whether there are errors. */
    protected fun check(more: List<String>): Boolean = showFindings("check", more)

    private fun showFindings(
        command: String,
        more: List<String>
    ): Boolean {
        val outcome = execute(command, more + "--sarif-root=$rootDir")
        val text = SettingNames.inFindings(outcome.err + outcome.out).trim()
        if (outcome.status == 1) logger.error(text) else logger.warn(text)
        return outcome.status == 1
    }

    /** If this run cannot check, an earlier one's reports must not pass for its own. */
    internal fun deleteReports(
        folder: File,
        name: String
    ) {
        folder.listFiles()?.filter { it.nameWithoutExtension == name }?.forEach { it.delete() }
    }

    /** Fails if the checker cannot do its work. */
    internal fun execute(
        command: String,
        more: List<String>
    ): Checker.Outcome {
        val namesLanguage = options.get().any { it.startsWith("--language") || it.startsWith("--library") }
        if (ownClasses.isEmpty && !namesLanguage && !mayHaveNoClasses) {
            throw GradleException("$path has no classes to check: give it a source set, as in `sourceSet(sourceSets.test)`")
        }

        for (folder in sourceDirs.filterNot { it.exists() || it in defaultSourceDirs }) {
            logger.warn("nlgcheck: `sourceDirs` names $folder, which does not exist")
        }

        fun joined(files: Iterable<File>) = files.filter { it.exists() }.joinToString(File.pathSeparator)
        val paths =
            listOf("--classpath=${joined(classpath)}", "--project-classes=${joined(ownClasses)}") +
                listOf("--project-dir=$projectDir", "--jdk=${jdk.get()}", "--cache-dir=${File(home, "cache")}") +
                // The checker's own default would be an input that Gradle does not know of.
                "--no-default-sources" +
                sourcesToRead().map { "--source=$it" }

        val usualFolders = listOf(home, File(System.getProperty("java.io.tmpdir")), temporaryDir)
        val checker = NativeLibrary.load(library.files.firstOrNull(), libraryFolder.files.toList().ifEmpty { usualFolders })
        val outcome = checker.execute(listOf(command) + paths + options.get() + more) { logger.lifecycle(it) }
        if (outcome.status > 1) throw GradleException(SettingNames.inFailure(outcome.err).trim())
        return outcome
    }
}
