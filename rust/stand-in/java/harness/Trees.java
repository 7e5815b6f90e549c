package harness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import neverlang.runtime.Syntax;
import neverlang.runtime.standin.Composed;
import neverlang.runtime.standin.Evaluation.Derivation;

/** A language's small trees, each with a few choices of text for its tokens. */
final class Trees {
    private static final int MAX_NODES = 9;
    private static final int MAX_TREES = 300;
    private static final int ROUNDS = 3;
    private static final List<String> TEXTS = List.of("1", "0", "a", "b", "+", "-", "*", "A", "\"a\"", "'a'", "1.5");

    private final Composed language;
    private final Map<String, List<Derivation>> known = new HashMap<>();
    private final Map<String, List<String>> matching = new HashMap<>();

    Trees(Composed language) {
        this.language = language;
    }

    Set<Derivation> all() {
        Set<Derivation> all = new LinkedHashSet<>();
        for (int nodes = 1; nodes <= MAX_NODES; nodes++) {
            for (Derivation tree : trees("Program", nodes)) {
                IntStream.range(0, ROUNDS).forEach(round -> all.add(withTexts(tree, round)));
            }
        }
        return all;
    }

    private Derivation withTexts(Derivation tree, int round) {
        List<String> texts = new ArrayList<>();
        for (Object symbol : tree.rule().symbols()) {
            if (symbol instanceof Syntax.Regex regex) {
                List<String> options = matching.computeIfAbsent(
                    regex.pattern(), pattern -> TEXTS.stream().filter(text -> text.matches(pattern)).toList());
                texts.add(options.isEmpty() ? "1" : options.get(round % options.size()));
            }
        }
        List<Derivation> children = tree.children().stream().map(child -> withTexts(child, round)).toList();
        return new Derivation(tree.rule(), children, texts);
    }

    private List<Derivation> trees(String symbol, int nodes) {
        String key = symbol + " " + nodes;
        if (!known.containsKey(key)) {
            List<Derivation> trees = new ArrayList<>();
            for (Composed.Rule rule : language.rules) {
                if (rule.head().equals(symbol)) {
                    rows(rule.symbols(), nodes - 1).forEach(row -> trees.add(new Derivation(rule, row, List.of())));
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
