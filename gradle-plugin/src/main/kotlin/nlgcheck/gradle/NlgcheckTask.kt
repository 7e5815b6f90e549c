package nlgcheck.gradle

import org.gradle.api.file.ConfigurableFileCollection
import org.gradle.api.provider.Property
import org.gradle.api.tasks.CacheableTask
import org.gradle.api.tasks.InputFiles
import org.gradle.api.tasks.Internal
import org.gradle.api.tasks.OutputDirectory
import org.gradle.api.tasks.PathSensitive
import org.gradle.api.tasks.PathSensitivity
import org.gradle.api.tasks.TaskAction
import java.io.File

@CacheableTask
open class NlgcheckTask : CheckerTask() {
    /** A collection, because a single input file would have to exist. */
    @get:InputFiles
    @get:PathSensitive(PathSensitivity.NONE)
    val baseline: ConfigurableFileCollection = project.files()

    @get:Internal
    val reports: Property<File> = project.objects.property(File::class.java)

    @get:OutputDirectory
    val reportsDir: File
        get() = reports.get()

    @TaskAction
    fun run() = report("check", baseline, reportsDir)
}
