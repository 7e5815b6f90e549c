package harness;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import neverlang.runtime.Syntax;
import neverlang.runtime.UndefinedAttributeException;
import neverlang.runtime.standin.Composed;
import neverlang.runtime.standin.Evaluation;
import neverlang.runtime.standin.Evaluation.Derivation;

/** Runs a language's real bytecode on its small trees, and gathers the failures that nlgcheck is meant to find. */
final class Explorer {
    private static final int MAX_NODES = 9;
    private static final int MAX_TREES = 300;
    private static final int MAX_RUNS = 200;

    private final Composed language;
    private final Map<String, List<Derivation>> known = new HashMap<>();

    Explorer(Composed language) {
        this.language = language;
    }

    /** Each failure as its kind, then the file and line in the action. */
    Set<String> failures() {
        Set<String> failures = new TreeSet<>();
        for (int nodes = 1; nodes <= MAX_NODES; nodes++) {
            trees("Program", nodes).forEach(tree -> explore(tree, failures));
        }
        return failures;
    }

    private void explore(Derivation tree, Set<String> failures) {
        Queue<List<Boolean>> scripts = new ArrayDeque<>(List.of(List.of()));
        for (int run = 0; run < MAX_RUNS && !scripts.isEmpty(); run++) {
            List<Boolean> outcomes = new ArrayList<>(scripts.remove());
            int scripted = outcomes.size();
            Opaque.follow(outcomes);
            try {
                new Evaluation(language, tree).run();
            } catch (RuntimeException | Opaque.TooManyFlips thrown) {
                describe(thrown).ifPresent(failures::add);
            }
            for (int flip = scripted; flip < outcomes.size(); flip++) {
                scripts.add(Stream.concat(outcomes.subList(0, flip).stream(), Stream.of(true)).toList());
            }
        }
    }

    private static Optional<String> describe(Throwable thrown) {
        Map<Class<?>, String> kinds = Map.of(
            UndefinedAttributeException.class, "undefined",
            ClassCastException.class, "cast",
            Evaluation.BadPosition.class, "position");
        return Optional.ofNullable(kinds.get(thrown.getClass())).flatMap(kind -> Stream.of(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().contains("$role$"))
            .findFirst()
            .map(frame -> kind + " " + frame.getFileName() + ":" + frame.getLineNumber()));
    }

    private List<Derivation> trees(String symbol, int nodes) {
        String key = symbol + " " + nodes;
        if (!known.containsKey(key)) {
            List<Derivation> trees = new ArrayList<>();
            for (Composed.Rule rule : language.rules) {
                if (rule.head().equals(symbol)) {
                    rows(rule.symbols(), nodes - 1).forEach(children -> trees.add(new Derivation(rule, children)));
                }
            }
            known.put(key, trees);
        }
        return known.get(key);
    }

    private List<List<Derivation>> rows(List<Object> symbols, int nodes) {
        if (symbols.isEmpty()) {
            return nodes == 0 ? List.of(List.of()) : List.of();
        }
        List<Object> rest = symbols.subList(1, symbols.size());
        if (!(symbols.get(0) instanceof Syntax.Nonterminal first)) {
            return rows(rest, nodes);
        }
        return IntStream.rangeClosed(1, nodes).boxed()
            .flatMap(size -> rows(rest, nodes - size).stream().flatMap(row -> trees(first.name(), size).stream()
                .map(tree -> Stream.concat(Stream.of(tree), row.stream()).toList())))
            .limit(MAX_TREES)
            .toList();
    }
}
