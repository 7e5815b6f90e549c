package harness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import neverlang.runtime.UndefinedAttributeException;
import neverlang.runtime.standin.Composed;
import neverlang.runtime.standin.Evaluation;
import neverlang.runtime.standin.Evaluation.Derivation;
import neverlang.runtime.standin.Parser;

/**
 * Runs a language's real bytecode, with every outcome of {@link Opaque}'s conditions. A run ends as "ok", as "stopped",
 * or with a failure that nlgcheck is meant to find: its kind, then the file and line in the action.
 */
final class Explorer {
    private static final int MAX_RUNS = 200;
    private static final int MAX_RUNS_OF_TEXT = 16;
    private static final int MAX_VISITS = 150;

    private final Composed language;

    Explorer(Composed language) {
        this.language = language;
    }

    Set<String> failuresOnSmallTrees() throws ReflectiveOperationException {
        Set<String> endings = new TreeSet<>();
        for (Derivation tree : new Trees(language).all()) {
            endings.addAll(endings(tree, MAX_RUNS));
        }
        endings.removeAll(Set.of("ok", "stopped"));
        return endings;
    }

    Set<String> endings(String program) throws ReflectiveOperationException {
        try {
            return endings(new Parser(language, program).parse(), MAX_RUNS_OF_TEXT);
        } catch (Parser.ParsingException failure) {
            return Set.of("unparsed");
        }
    }

    private Set<String> endings(Derivation tree, int runs) throws ReflectiveOperationException {
        Set<String> endings = new TreeSet<>();
        Queue<List<Boolean>> scripts = new ArrayDeque<>(List.of(List.of()));
        for (int run = 0; run < runs && !scripts.isEmpty(); run++) {
            List<Boolean> outcomes = new ArrayList<>(scripts.remove());
            int scripted = outcomes.size();
            Opaque.follow(outcomes);
            try {
                new Evaluation(language, tree).limitedTo(MAX_VISITS).run();
                endings.add("ok");
            } catch (RuntimeException | Opaque.TooManyFlips | Evaluation.TooManyVisits | StackOverflowError thrown) {
                endings.add(describe(thrown));
            }
            for (int flip = scripted; flip < outcomes.size(); flip++) {
                scripts.add(Stream.concat(outcomes.subList(0, flip).stream(), Stream.of(true)).toList());
            }
        }
        return endings;
    }

    private static String describe(Throwable thrown) {
        String kind = kindOf(thrown);
        if (kind == null) {
            return thrown.getCause() == null ? "stopped" : describe(thrown.getCause());
        }
        return Stream.of(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().contains("$role$"))
            .findFirst()
            .map(frame -> kind + " " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("stopped");
    }

    /** Whether a value was unboxed, or was refused by a factory such as {@code List.of}. */
    private static boolean isFromValue(Throwable nullPointer) {
        String message = String.valueOf(nullPointer.getMessage());
        return message.matches("Cannot invoke .java.lang.\\w+.\\w+Value.*")
            || Stream.of(nullPointer.getStackTrace()).limit(5).anyMatch(Explorer::isFactory);
    }

    private static boolean isFactory(StackTraceElement frame) {
        String method = frame.getClassName() + "." + frame.getMethodName();
        return method.matches("java.util.(List|Set|Map|Optional).(of|copyOf|entry)");
    }

    private static String kindOf(Throwable thrown) {
        if (thrown instanceof ClassCastException) {
            return "cast";
        }
        if (thrown instanceof NullPointerException && isFromValue(thrown)) {
            return "null";
        }
        if (thrown instanceof UndefinedAttributeException) {
            return "undefined";
        }
        return thrown instanceof Evaluation.BadPosition ? "position" : null;
    }
}
