package nlgcheck.gradle

import org.gradle.api.file.ConfigurableFileCollection
import org.gradle.api.provider.Property
import org.gradle.api.tasks.Internal
import org.gradle.api.tasks.TaskAction
import org.gradle.work.DisableCachingByDefault
import java.io.File

/** Declares no output, so it runs whenever it is asked to. */
@DisableCachingByDefault(because = "it runs the project's actions, which may do anything")
open class NlgcheckReplayTask : CheckerTask() {
    @get:Internal
    val baseline: ConfigurableFileCollection = project.files()

    /** The programs go into its folder `programs`. */
    @get:Internal
    val reports: Property<File> = project.objects.property(File::class.java)

    /** A folder of sample programs. */
    @get:Internal
    val samples: Property<File> = project.objects.property(File::class.java)

    @TaskAction
    fun run() {
        val folder = reports.get()
        val programs = File(folder, "programs")
        programs.listFiles()?.filter { it.extension == "txt" }?.forEach { it.delete() }
        report("replay", baseline, folder, listOfNotNull("--programs=$programs", samples.orNull?.let { "--samples=$it" }))
    }
}
