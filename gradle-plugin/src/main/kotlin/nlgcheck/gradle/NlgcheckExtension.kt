package nlgcheck.gradle

/** The `nlgcheck { }` block. Plain properties can be assigned alike in Groovy and in every version of the Kotlin DSL. */
open class NlgcheckExtension {
    /** Accepted so that existing builds keep working. It has no effect: the checker is part of the plugin. */
    var nlgcheckVersion: String? = null

    /** Languages or bundles to check. If empty, every language among the project's own classes. */
    var languages: List<CharSequence> = emptyList()

    /** Folders of `.nl` files, in any form that `project.files` accepts. */
    var sourceDirs: List<Any> = listOf("src/main/neverlang")

    /** Replaces `Program`, to check a sublanguage or a bundle alone. */
    var startSymbol: String? = null

    /** Replaces the language's roles, as in `"names < types <+ evaluation"`. */
    var roles: String? = null

    /** From a rule's name to `error`, `warning`, `note` or `off`. */
    var severities: Map<String, String> = emptyMap()

    var warningsAsErrors: Boolean = false

    var ignoreFailures: Boolean = false

    var showNotes: Boolean = false

    /** Read if it exists, and written by the task `nlgcheckBaseline`. */
    var baseline: Any = "nlgcheck-baseline.json"

    /** The JDK whose classes give subtyping. If null, the one that runs Gradle. */
    var jdk: Any? = null

    /** The settings that name no file, as options of the command line. */
    internal fun options(): List<String> =
        languages.map { "--language=$it" } +
            (severities as Map<*, *>).map { "--severity=${it.key}=${it.value}" } +
            listOfNotNull(
                startSymbol?.let { "--start=$it" },
                roles?.let { "--roles=$it" },
                "--warnings-as-errors".takeIf { warningsAsErrors },
                "--ignore-failures".takeIf { ignoreFailures },
                "--notes".takeIf { showNotes }
            )
}
