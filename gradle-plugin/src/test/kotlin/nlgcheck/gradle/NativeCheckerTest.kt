package nlgcheck.gradle

import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Assume.assumeTrue
import org.junit.Test
import java.io.File
import java.lang.reflect.InvocationTargetException
import java.net.URLClassLoader

class NativeCheckerTest {
    private val project = Fixture().language("$calc\n$misspeltTerms")
    private val home = File(project.folder, "home")

    private fun check(arguments: List<String>) = NativeLibrary.load(null, listOf(home)).execute(arguments) {}

    /** Loads the library from a class loader of its own, and returns the failure's message if there is one. */
    private fun loadAfresh(
        supplied: File?,
        folders: List<File> = listOf(home)
    ): String? {
        val jars = listOf(pluginJar.toURI().toURL(), Unit::class.java.protectionDomain.codeSource.location)
        val library = URLClassLoader(jars.toTypedArray(), null).loadClass(NativeLibrary::class.java.name)
        return try {
            library.getMethod("load", File::class.java, List::class.java).invoke(library.getField("INSTANCE").get(null), supplied, folders)
            null
        } catch (failure: InvocationTargetException) {
            failure.cause?.message
        }
    }

    @Test
    fun `five hundred checks leave no memory, file or thread behind`() {
        val status = File("/proc/self/status")
        assumeTrue(status.exists())

        fun measure(name: String) =
            status
                .readLines()
                .first { it.startsWith(name) }
                .filter { it.isDigit() }
                .toInt()

        fun usage(): List<Int> {
            System.gc()
            return listOf(measure("VmRSS"), File("/proc/self/fd").list()?.size ?: 0, measure("Threads"))
        }
        val arguments = listOf("check", "--classpath=${project.compile()}${File.pathSeparator}$pluginJar", "--source=${project.folder}")
        repeat(100) { check(arguments) }
        val before = usage()
        repeat(500) { assertEquals(1, check(arguments).status) }
        val (kilobytes, files, threads) = usage().zip(before) { after, earlier -> after - earlier }
        println("after 500 checks: $kilobytes kB, $files files and $threads threads more")
        // The JVM starts and stops a few threads of its own, and its compiler takes some memory.
        assertTrue(kilobytes < 10_000 && files <= 0 && threads <= 4)
    }

    @Test
    fun `interrupting the thread cancels a check`() {
        val reads = (1..400).joinToString(" ") { "Object read$it = \$main[1].value;" }
        val classes = Fixture().language("${calc.replace("int value", "$reads int value")}\n$terms").compile()
        val checker = NativeLibrary.load(null, listOf(home))
        Thread.currentThread().interrupt()
        val outcome = checker.execute(listOf("mutate", "--classpath=$classes")) {}
        assertTrue(Thread.interrupted())
        assertEquals(2 to "nlgcheck: the check was cancelled\n", outcome.status to outcome.err)
    }

    @Test
    fun `each class loader loads its own copy, and leaves no file`() {
        repeat(3) { assertEquals(null, loadAfresh(null)) }
        assertEquals(emptyList<String>(), home.list()?.toList())
    }

    @Test
    fun `without a library for the platform, the error says how to supply one`() {
        val architecture = System.setProperty("os.arch", "abacus")
        val absent = loadAfresh(null).also { System.setProperty("os.arch", architecture) }
        Result(0, "$absent").says("no native library for", "-abacus", "cargo build --release", NativeLibrary.PROPERTY)
        Result(0, "${loadAfresh(File(project.folder, "settings.gradle"))}").says("cannot load", "settings.gradle", NativeLibrary.PROPERTY)
    }

    @Test
    fun `a folder that cannot be written is passed over, and the error names the property for another`() {
        val underFile = File(project.folder, "settings.gradle/home")
        assertEquals(null, loadAfresh(null, listOf(underFile, home)))
        Result(0, "${loadAfresh(null, listOf(underFile))}").says("$underFile", "noexec", NativeLibrary.FOLDER_PROPERTY)
    }

    @Test
    fun `platforms are named as the folders in the jar`() {
        val names = listOf("Linux" to "amd64", "Mac OS X" to "aarch64", "Windows 11" to "amd64")
        assertEquals(listOf("linux-x86_64", "macos-aarch64", "windows-x86_64"), names.map { NativeLibrary.platform(it.first, it.second) })
    }
}
