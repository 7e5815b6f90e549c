package neverlang.runtime;

import java.util.ArrayList;
import java.util.List;

public class Syntax {
    public final List<Production> productions = new ArrayList<>();

    public record Nonterminal(String name) { }

    public record Regex(String pattern) { }

    /** Each symbol is a {@link Nonterminal}, a {@link Regex} or a keyword. */
    public record Production(Nonterminal head, List<Object> symbols) {
        public Production setLabel(String label) {
            return this;
        }

        public Production setScore(int score) {
            return this;
        }
    }

    protected final void declareProductions(Production... declared) {
        productions.addAll(List.of(declared));
    }

    protected final Production p(Nonterminal head, Object... symbols) {
        return new Production(head, List.of(symbols));
    }

    protected final Nonterminal nt(String name) {
        return new Nonterminal(name);
    }

    protected final Regex regex(String pattern, String description) {
        return new Regex(pattern);
    }

    /** Our own invention, since no public output shows EBNF. It always repeats once. */
    protected final Nonterminal repeat(Nonterminal repeated, String mark) {
        return repeated;
    }

    protected final void provides(Object... tags) { }

    protected final void requires(Object... tags) { }

    protected final void addCategoryDefinition(String name, Object... keywords) { }

    protected final void addInputBuckets(Object item, String... buckets) { }

    protected final Object tag(Nonterminal tagged, String... tags) {
        return tagged;
    }

    protected final Object keyword(String text) {
        return text;
    }

    protected final Object item(int production, int symbol) {
        return List.of(production, symbol);
    }
}
