package nlgcheck.gradle

import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation
import org.gradle.api.provider.Provider

/**
 * The `nlgcheck { }` block.
 *
 * Its properties are plain, since the Kotlin DSL cannot assign to lazy ones before Gradle 8.2. Each has a second setter
 * for any other value, such as a provider, which is not asked before a task needs it.
 */
open class NlgcheckExtension {
    private val languageList = ListSetting()
    private val libraryList = ListSetting()
    private val sourceList = ListSetting(usualFolder("main"))
    private val severityMap = MapSetting()
    private val endemicMap = MapSetting()
    private val rootAttributeMap = MapSetting()
    private var givenStartSymbol: Any? = null
    private var givenRoles: Any? = null
    private var givenFormat: Any? = null
    private var givenWarningsAsErrors: Any? = null
    private var givenIgnoreFailures: Any? = null
    private var givenShowNotes: Any? = null

    /** Accepted so that existing builds keep working. It has no effect: the checker is part of the plugin. */
    var nlgcheckVersion: String? = null

    /** Languages or bundles to check. If empty, every language among the project's own classes. */
    var languages: List<CharSequence>
        get() = languageList.editable()
        set(value) = languageList.set(value)

    /** Bundles, slices or modules to check alone, with no `Program`. */
    var libraries: List<CharSequence>
        get() = libraryList.editable()
        set(value) = libraryList.set(value)

    /** Folders of `.nl` files, in any form that `project.files` accepts. */
    var sourceDirs: List<Any>
        get() = sourceList.editable()
        set(value) = sourceList.set(value)

    /** Replaces `Program`, to check a sublanguage or a bundle alone. */
    var startSymbol: String?
        get() = provided(givenStartSymbol)?.toString()
        set(value) = setStartSymbol(value as Any?)

    /** Replaces the language's roles, as in `"names < types <+ evaluation"`. */
    var roles: String?
        get() = provided(givenRoles)?.toString()
        set(value) = setRoles(value as Any?)

    /** The endemic instances that the host program provides, from each name to its class. */
    var endemics: Map<String, String>
        get() = endemicMap.editable()
        set(value) = endemicMap.set(value)

    /** The attributes that the host program puts on the root, from each name to its class. */
    var rootAttributes: Map<String, String>
        get() = rootAttributeMap.editable()
        set(value) = rootAttributeMap.set(value)

    /** From a rule's name to `error`, `warning`, `note` or `off`. */
    var severities: Map<String, String>
        get() = severityMap.editable()
        set(value) = severityMap.set(value)

    var warningsAsErrors: Boolean
        get() = isOn(givenWarningsAsErrors)
        set(value) = setWarningsAsErrors(value as Any?)

    var ignoreFailures: Boolean
        get() = isOn(givenIgnoreFailures)
        set(value) = setIgnoreFailures(value as Any?)

    var showNotes: Boolean
        get() = isOn(givenShowNotes)
        set(value) = setShowNotes(value as Any?)

    /** How findings look on the console: `text`, `short` or `github`. The Gradle property `nlgcheck.format` overrides it. */
    var format: String?
        get() = provided(givenFormat)?.toString()
        set(value) = setFormat(value as Any?)

    /** Each task writes its reports into a folder of its own name in this one. If null, `reports` in the build folder. */
    var reportsDir: Any? = null

    /** Read if it exists, and written by the task `nlgcheckBaseline`. */
    var baseline: Any = "nlgcheck-baseline.json"

    /** The JDK whose classes give subtyping. If null, the one that compiles the project. */
    var jdk: Any? = null

    /** A folder of sample programs, for the task `nlgcheckReplay`. */
    var samples: Any? = null

    fun setLanguages(value: Any?) = languageList.set(value)

    fun setLibraries(value: Any?) = libraryList.set(value)

    fun setSourceDirs(value: Any?) = sourceList.set(value)

    fun setEndemics(value: Any?) = endemicMap.set(value)

    fun setRootAttributes(value: Any?) = rootAttributeMap.set(value)

    fun setSeverities(value: Any?) = severityMap.set(value)

    fun setStartSymbol(value: Any?) {
        givenStartSymbol = value
    }

    fun setRoles(value: Any?) {
        givenRoles = value
    }

    fun setFormat(value: Any?) {
        givenFormat = value
    }

    fun setWarningsAsErrors(value: Any?) {
        givenWarningsAsErrors = value
    }

    fun setIgnoreFailures(value: Any?) {
        givenIgnoreFailures = value
    }

    fun setShowNotes(value: Any?) {
        givenShowNotes = value
    }

    /** Lets Kotlin write `severities["rule"] = "off"`. */
    operator fun Map<String, String>.set(
        key: String,
        value: String
    ) {
        (this as MutableMap<String, String>).put(key, value)
    }

    /** What to check in the main source set, as options of the command line. */
    internal fun selection(): List<String> =
        languageList.texts().map { "--language=$it" } +
            libraryList.texts().map { "--library=$it" } +
            listOfNotNull(startSymbol?.let { "--start=$it" }, roles?.let { "--roles=$it" }) +
            endemicMap.pairs().map { "--endemic=$it" } +
            rootAttributeMap.pairs().map { "--root-attribute=$it" }

    /** How to judge the findings of any source set, as options of the command line. */
    internal fun policy(): List<String> =
        severityMap.pairs().map { "--severity=$it" } +
            listOfNotNull(
                "--warnings-as-errors".takeIf { warningsAsErrors },
                "--ignore-failures".takeIf { ignoreFailures },
                "--notes".takeIf { showNotes }
            )
}

/** A Gradle property provides text, in which `false` means false. Any other value goes by Groovy's truth. */
private fun isOn(setting: Any?): Boolean {
    val value = provided(setting)
    return if (setting is Provider<*> && value is String) value.toBoolean() else DefaultTypeTransformation.castToBoolean(value)
}
