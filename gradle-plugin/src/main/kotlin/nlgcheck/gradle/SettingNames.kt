package nlgcheck.gradle

/** Rewrites the checker's advice, which names flags of the command line, for those who write an `nlgcheck` block. */
object SettingNames {
    private val settings =
        mapOf(
            "--language" to "languages",
            "--library" to "libraries",
            "--source" to "sourceDirs",
            "--start" to "startSymbol",
            "--roles" to "roles",
            "--endemic" to "endemics",
            "--root-attribute" to "rootAttributes",
            "--severity" to "severities",
            "--warnings-as-errors" to "warningsAsErrors",
            "--ignore-failures" to "ignoreFailures",
            "--baseline" to "baseline",
            "--jdk" to "jdk",
            "--format" to "format",
            "--samples" to "samples"
        )

    private val phrases =
        settings.mapValues { "the `${it.value}` setting" } +
            mapOf("--notes" to "showNotes = true", "--memory-limit" to "--memory-limit in the task's `options`")

    private val flagAfterItsSetting = Regex("""(?<=` setting) \(--[^)]*\)""")

    /** Text in backticks or double quotes is the user's own, and is matched only to be passed over. */
    private val flag = Regex("""`[^`]*`|"[^"]*"|'(--[a-z-]+) <[^']*'|(?<![^\s(])(--[a-z-]+)""")

    private val advice = Regex("""^\s*(= )?help: |^nlgcheck: """)

    /** For the message of a run that could not check. */
    fun inFailure(text: String): String = translate(text.substringBefore("\nUsage: ").substringBefore("\nFor more information"))

    /** For findings. Only help and the checker's own remarks change: the other lines quote sources and programs. */
    fun inFindings(text: String): String =
        text.lines().joinToString("\n") { line ->
            // An annotation for GitHub holds all its lines in one.
            val parts = if (line.startsWith("::")) line.split("%0A") else listOf(line)
            parts.joinToString("%0A") { if (advice.containsMatchIn(it)) translate(it) else it }
        }

    private fun translate(text: String) =
        text.replace(flagAfterItsSetting, "").replace(flag) { phrases[it.groupValues[1] + it.groupValues[2]] ?: it.value }
}
