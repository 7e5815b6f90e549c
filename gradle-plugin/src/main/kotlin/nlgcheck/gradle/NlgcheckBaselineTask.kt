package nlgcheck.gradle

import org.gradle.api.provider.Property
import org.gradle.api.tasks.Internal
import org.gradle.api.tasks.TaskAction
import org.gradle.work.DisableCachingByDefault
import java.io.File
import java.util.concurrent.ConcurrentHashMap

private val locks = ConcurrentHashMap<File, Any>()

/** Declares no output, so it runs whenever it is asked to, and Gradle never deletes the file as stale. */
@DisableCachingByDefault(because = "it changes a file among the sources")
open class NlgcheckBaselineTask : CheckerTask() {
    @get:Internal
    val baseline: Property<File> = project.objects.property(File::class.java)

    @TaskAction
    fun run() {
        // Each source set's task rewrites the same file, and the configuration cache runs them side by side.
        synchronized(locks.getOrPut(baseline.get()) { Any() }) {
            check(listOf("--write-baseline=${baseline.get()}", "--ignore-failures").filterNot { it in options.get() })
        }
    }
}
