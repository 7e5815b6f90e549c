package nlgcheck.gradle

import org.gradle.api.provider.Property
import org.gradle.api.tasks.Internal
import org.gradle.api.tasks.TaskAction
import org.gradle.api.tasks.options.Option
import org.gradle.work.DisableCachingByDefault
import java.io.File

/** Declares no output, so it runs whenever it is asked to. */
@DisableCachingByDefault(because = "it is run for what it prints")
open class NlgcheckAttributesTask : CheckerTask() {
    @get:Internal
    @set:Option(option = "nonterminal", description = "Shows only this nonterminal.")
    var nonterminal: String? = null

    @get:Internal
    val reports: Property<File> = project.objects.property(File::class.java)

    @TaskAction
    fun run() {
        val folder = reports.get()
        deleteReports(folder, "attributes")
        val outcome = execute("attributes", listOfNotNull("--reports=$folder", nonterminal?.let { "--nonterminal=$it" }))
        if (outcome.err.isNotBlank()) logger.warn(SettingNames.inFindings(outcome.err).trim())
        logger.quiet(outcome.out.trimEnd())
        logger.lifecycle("See the report at ${File(folder, "attributes.html").toPath().toUri()}")
    }
}
