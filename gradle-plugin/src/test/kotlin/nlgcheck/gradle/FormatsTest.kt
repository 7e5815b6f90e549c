package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Test
import java.io.File

class FormatsTest {
    @Test
    fun `the block chooses the format and the reports' folder, and the recipe for VS Code overrides and reads the format`() {
        val block = "nlgcheck { format = 'github'; reportsDir = 'out'; showNotes = true; ignoreFailures = true }"
        val project = Fixture().settings("include 'calc'").script(block, "calc").language(misspelt, "calc")
        val source = "calc/src/main/neverlang/Language.nl"
        project.gradle("nlgcheck").passes().says("\n::error file=$source,line=4,col=45,", "calc/out/nlgcheck/nlgcheck.html")
        project.read("calc/out/nlgcheck/nlgcheck.txt").says("error[missing-attribute]")

        val recipe = File(root, "docs/recipes.md").readText().substringAfter("```json\n").substringBefore("```")

        fun field(name: String) = Regex("\"$name\": \"?(.*?)\"?,?\n").find(recipe)!!.groupValues[1].replace("\\\\", "\\")
        val arguments = field("command").split(" ").drop(1) - "--continuous" - "--console=plain"
        val result = project.gradle(*arguments.toTypedArray()).passes()
        val lines = result.output.lines()
        val problems = lines.mapNotNull { Regex(field("regexp")).find(it)?.groupValues }
        val shown = problems.map { groups -> listOf("file", "line", "column", "severity").map { groups[field(it).toInt()] } }
        val file = "${project.folder}/$source"
        assertEquals("$lines", listOf(listOf(file, "4", "45", "error")), shown)
        Result(0, problems[0][field("message").toInt()]).says("`value` may be undefined on `Term`")
    }
}
