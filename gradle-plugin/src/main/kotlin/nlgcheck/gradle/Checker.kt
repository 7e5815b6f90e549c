package nlgcheck.gradle

import java.util.function.ToIntBiFunction

/** Runs nlgcheck's command line inside this JVM. [NativeLibrary.load] gives one. */
class Checker internal constructor(
    private val native: ToIntBiFunction<Array<String>, Any>
) {
    class Outcome(
        private val onProgress: (String) -> Unit
    ) {
        var status: Int = 0
            internal set
        var out: String = ""
            private set
        var err: String = ""
            private set

        /** Called from native code while it works. Gradle cancels a task by interrupting its thread. */
        fun attend(progress: String?): Boolean {
            progress?.let(onProgress)
            return !Thread.currentThread().isInterrupted
        }

        /** Called from native code when it is done. */
        fun print(
            out: String,
            err: String
        ) {
            this.out = out
            this.err = err
        }
    }

    fun execute(
        arguments: List<String>,
        onProgress: (String) -> Unit
    ): Outcome = Outcome(onProgress).also { it.status = native.applyAsInt(arguments.toTypedArray(), it) }
}
