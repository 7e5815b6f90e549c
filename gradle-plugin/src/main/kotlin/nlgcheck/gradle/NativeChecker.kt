package nlgcheck.gradle

import java.util.function.ToIntBiFunction

/**
 * The JNI half of the library at [path].
 *
 * The JVM binds a native method for good, so [NativeLibrary] defines this class anew for each library. Those copies
 * are different types, and are called through the JDK's interface.
 */
internal class NativeChecker(
    path: String
) : ToIntBiFunction<Array<String>, Any> {
    init {
        System.load(path)
    }

    override fun applyAsInt(
        arguments: Array<String>,
        listener: Any
    ) = run(arguments, listener)

    private external fun run(
        arguments: Array<String>,
        listener: Any
    ): Int
}
