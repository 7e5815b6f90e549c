package harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Conditions that the checker cannot see through, and that {@link Explorer} takes both ways. */
public final class Opaque {
    private static final int MAX_FLIPS = 200;
    private static List<Boolean> script = new ArrayList<>();
    private static int next;

    private Opaque() { }

    static final class TooManyFlips extends Error {
        private static final long serialVersionUID = 1;
    }

    public static boolean flip() {
        if (next == MAX_FLIPS) {
            throw new TooManyFlips();
        }
        if (next == script.size()) {
            script.add(false);
        }
        return script.get(next++);
    }

    public static void mayThrow() {
        if (flip()) {
            throw new IllegalStateException();
        }
    }

    /** Either value, as an {@code Object}. */
    public static Object either(Object one, Object other) {
        return flip() ? one : other;
    }

    /** Runs {@code task} now or never. */
    public static void maybe(Runnable task) {
        Optional.of(task).filter(ignored -> flip()).ifPresent(Runnable::run);
    }

    /** Makes the next flips follow {@code outcomes}, which grows by each further one. */
    static void follow(List<Boolean> outcomes) {
        script = outcomes;
        next = 0;
    }
}
