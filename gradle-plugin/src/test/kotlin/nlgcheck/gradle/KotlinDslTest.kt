package nlgcheck.gradle

import org.junit.Test

class KotlinDslTest {
    private fun project(block: String) =
        Fixture().language(misspelt).write("build.gradle.kts", "plugins {\n java\n id(\"nlgcheck\") version \"$pluginVersion\"\n}\n$block")

    @Test
    fun `the block that existing builds have works`() {
        val block = "nlgcheck {\n nlgcheckVersion = \"0.1.0-SNAPSHOT\"\n languages = listOf(\"calc.Clac\")\n}"
        project(block).gradle("nlgcheck").fails().says("did you mean `calc.Calc`?")
    }

    @Test
    fun `settings can be assigned, added to, read and provided`() {
        val block =
            """
            nlgcheck {
                languages += "calc.Calc"
                setSourceDirs(files("src/main/neverlang"))
                sourceDirs += "more"
                severities = mapOf("unused-attribute" to "note")
                severities += "redundant-copy" to "off"
                severities["missing-attribute"] = "warning"
                startSymbol = "Program"
                warningsAsErrors = languages.size == 2
                setShowNotes(provider { true })
            }
            """.trimIndent()
        project(block).gradle("nlgcheck").passes().says("warning[missing-attribute]", "Language.nl:4:45", "note[unused-attribute]")
    }
}
