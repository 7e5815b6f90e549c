package nlgcheck.gradle

import java.io.File
import java.io.InputStream
import java.nio.file.Files

/** Loads the Rust core, once for each class loader that holds this plugin. */
object NativeLibrary {
    /** The Gradle property that names a library built by hand. */
    const val PROPERTY = "nlgcheck.library"

    private val fileName = System.mapLibraryName("nlgcheck_bridge")
    private var isLoaded = false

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

    /**
     * The JVM refuses to load one path from two class loaders, so each gets a copy in a new folder under [parent].
     * Only its owner can enter that folder, and no one else knows of it, so a half-written copy is never seen.
     */
    @Synchronized
    fun load(
        supplied: File?,
        parent: File
    ) {
        if (isLoaded) return
        val platform = platform(System.getProperty("os.name"), System.getProperty("os.arch"))
        open(supplied, platform).use { library ->
            val folder = Files.createTempDirectory(Files.createDirectories(parent.toPath()), "native")
            val copy = folder.resolve(fileName)
            try {
                Files.copy(library, copy)
                System.load(copy.toAbsolutePath().toString())
            } catch (unfit: UnsatisfiedLinkError) {
                val origin = supplied ?: "the plugin's jar"
                throw IllegalStateException("cannot load $fileName from $origin: ${unfit.message}. $remedy", unfit)
            } finally {
                // Windows cannot delete a loaded library.
                listOf(copy, folder)
                    .map { it.toFile() }
                    .filterNot { it.delete() }
                    .reversed()
                    .forEach { it.deleteOnExit() }
            }
        }
        isLoaded = true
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
        // A cached connection would keep the jar open, and go stale once the jar is rebuilt.
        val connection = javaClass.getResource("/nlgcheck/native/$platform/$fileName")?.openConnection()
        checkNotNull(connection) { "this nlgcheck plugin has no native library for $platform. $remedy" }
        connection.useCaches = false
        return connection.getInputStream()
    }
}
