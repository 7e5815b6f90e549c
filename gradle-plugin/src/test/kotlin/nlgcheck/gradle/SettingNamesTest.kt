package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Test

class SettingNamesTest {
    @Test
    fun `advice names settings`() {
        val translations =
            mapOf(
                "   = help: declare it in the `endemics` setting (--endemic Env=TYPE)" to "   = help: declare it in the `endemics` setting",
                "   = help: check it alone with --library" to "   = help: check it alone with the `libraries` setting",
                "::error line=1::--start%0Ahelp: use --start" to "::error line=1::--start%0Ahelp: use the `startSymbol` setting",
                "nlgcheck: 1 note (shown with --notes)" to "nlgcheck: 1 note (shown with showNotes = true)"
            )
        assertEquals(translations.values.joinToString("\n"), SettingNames.inFindings(translations.keys.joinToString("\n")))
    }

    @Test
    fun `what the user wrote stays as it is`() {
        val text =
            """
            error[missing-attribute]: `value` may be undefined after --start
              --> /home/--jdk/Language.nl:4:45
             4 |     int next = --start; // help: (shown with --notes)
               |                ^^^^^^^ --roles
               = fails on the program: run --language x
               = help: set it in `Option <-- "--jdk" --start`
            nlgcheck: wrote the baseline /home/--baseline/accepted.json
            """.trimIndent()
        assertEquals(text, SettingNames.inFindings(text))
    }

    @Test
    fun `a failure names settings, and offers no command line`() {
        val usage = "error: invalid value '--jdk' for '--format <FORMAT>'\n\nFor more information, try '--help'.\n"
        assertEquals("error: invalid value '--jdk' for the `format` setting\n", SettingNames.inFailure(usage))
    }
}
