package nlgcheck.gradle

import java.io.File
import java.io.IOException
import java.io.InputStream
import java.lang.reflect.InvocationTargetException
import java.nio.file.Files
import java.util.function.ToIntBiFunction

/** Loads the Rust core: each library once, for each class loader that holds this plugin. */
object NativeLibrary {
    /** The Gradle property that names a library built by hand. */
    const val PROPERTY = "nlgcheck.library"

    /** The Gradle property that names the folder to unpack the library in. */
    const val FOLDER_PROPERTY = "nlgcheck.libraryFolder"

    private val fileName = System.mapLibraryName("nlgcheck_bridge")

    /** By the supplied file, its size and its time: a daemon outlives a change of the property, and a rebuild of the file. */
    private val loaded = mutableMapOf<List<Any?>, Checker>()

    /** The folder in the jar for an operating system and architecture, as Java names them. */
    fun platform(
        os: String,
        architecture: String
    ): String {
        val system =
            when {
                os.startsWith("Mac") -> "macos"
                os.startsWith("Windows") -> "windows"
                else -> os.map { Character.toLowerCase(it) }.joinToString("")
            }
        return system + "-" + if (architecture == "amd64") "x86_64" else architecture
    }

    /** Uses the first of [folders] in which programs may run. */
    @Synchronized
    fun load(
        supplied: File?,
        folders: List<File>
    ): Checker =
        loaded.getOrPut(listOf(supplied, supplied?.length(), supplied?.lastModified())) {
            val platform = platform(System.getProperty("os.name"), System.getProperty("os.arch"))
            val origin = supplied ?: "the plugin's jar"
            val checkers = folders.asSequence().mapNotNull { folder -> open(supplied, platform).use { loadCopy(it, folder, origin) } }
            checkNotNull(checkers.firstOrNull()) {
                "cannot run $fileName from ${folders.joinToString(" or ")}: it is mounted noexec, or cannot be written. " +
                    "Set the Gradle property $FOLDER_PROPERTY to a folder in which programs may run."
            }
        }

    /**
     * Returns null if [parent] is of no use.
     *
     * The JVM refuses to load one path from two class loaders, so each gets a copy in a new folder. Only its owner can
     * enter that folder, and no one else knows of it, so a half-written copy is never seen.
     */
    private fun loadCopy(
        library: InputStream,
        parent: File,
        origin: Any
    ): Checker? {
        val folder =
            try {
                Files.createTempDirectory(Files.createDirectories(parent.toPath().toAbsolutePath()), "nlgcheck").toFile()
            } catch (unwritable: IOException) {
                return null
            }
        val copy = File(folder, fileName)
        try {
            Files.copy(library, copy.toPath())
            // On a noexec mount, a file cannot be run whatever its permissions.
            if (copy.setExecutable(true) && !copy.canExecute()) return null
            return Checker(OwnLoader().bind(copy))
        } catch (failure: InvocationTargetException) {
            val unfit = failure.targetException
            throw IllegalStateException("cannot load $fileName from $origin: ${unfit.message}. $remedy", unfit)
        } finally {
            // Windows cannot delete a loaded library. Files go in the reverse of the order in which they are marked.
            if (!folder.deleteRecursively()) listOf(folder, copy).forEach { it.deleteOnExit() }
        }
    }

    private val remedy: String
        get() =
            "Build it in nlgcheck's sources with `cargo build --release -p nlgcheck-bridge`, " +
                "and set the Gradle property $PROPERTY to the path of target/release/$fileName."

    private fun open(
        supplied: File?,
        platform: String
    ): InputStream {
        if (supplied != null) {
            check(supplied.isFile) { "$PROPERTY names $supplied, which is not a file. $remedy" }
            return supplied.inputStream()
        }
        return checkNotNull(resource("/nlgcheck/native/$platform/$fileName")) {
            "this nlgcheck plugin has no native library for $platform. $remedy"
        }
    }

    private fun resource(name: String): InputStream? {
        val connection = javaClass.getResource(name)?.openConnection()
        // A cached connection would keep the jar open, and go stale once the jar is rebuilt.
        connection?.useCaches = false
        return connection?.getInputStream()
    }

    /** Holds one library, and the copy of [NativeChecker] that is bound to it. */
    private class OwnLoader : ClassLoader(NativeLibrary::class.java.classLoader) {
        @Suppress("UNCHECKED_CAST")
        fun bind(library: File): ToIntBiFunction<Array<String>, Any> {
            val code = checkNotNull(resource("NativeChecker.class")).use { it.readBytes() }
            val constructor = defineClass(null, code, 0, code.size).getConstructor(String::class.java)
            return constructor.newInstance(library.path) as ToIntBiFunction<Array<String>, Any>
        }
    }
}
