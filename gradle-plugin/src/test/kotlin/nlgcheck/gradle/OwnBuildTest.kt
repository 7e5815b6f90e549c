package nlgcheck.gradle

import org.junit.Test

class OwnBuildTest {
    @Test
    fun `the list of tasks has those that the manual names`() {
        val result = execute(root, listOf(gradleUnderTest, "--console=plain", "tasks"))
        result.passes().says("\ndist - Writes a Maven repository", "\ndemo - Checks two example languages", "\ncheck - ")
    }
}
