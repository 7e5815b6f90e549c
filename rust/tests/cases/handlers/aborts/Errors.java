import harness.Opaque;

class Errors {
    enum Level { LOW, HIGH }

    static void fail(String message) {
        throw new IllegalStateException(message);
    }

    static void logAndFail(String message) {
        fail("fatal: " + message);
    }

    static void failIf(boolean condition) {
        if (condition) {
            fail("no");
        }
    }

    static boolean isHealthy() {
        return true;
    }

    static Level level() {
        return Opaque.flip() ? Level.LOW : Level.HIGH;
    }

    static Errors lenient() {
        return new Errors() {
            @Override
            void report(String message) { }
        };
    }

    void report(String message) {
        fail(message);
    }
}
