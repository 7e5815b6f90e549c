package nlgcheck.gradle

/** Runs nlgcheck's command line inside this JVM. [NativeLibrary.load] must come first. */
object NativeChecker {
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
    ): Outcome = Outcome(onProgress).also { it.status = run(arguments.toTypedArray(), it) }

    private external fun run(
        arguments: Array<String>,
        listener: Outcome
    ): Int
}
