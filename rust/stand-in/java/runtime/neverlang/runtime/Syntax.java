package neverlang.runtime;

import java.util.ArrayList;
import java.util.List;

public class Syntax {
    public final List<Production> productions = new ArrayList<>();

    public record Nonterminal(String name) { }

    public record Regex(String pattern) { }

    public record Repeated(Nonterminal element, String mark) { }

    /** Each symbol is a {@link Nonterminal}, a {@link Regex} or a keyword. */
    public record Production(Nonterminal head, List<Object> symbols) {
        public Production setLabel(String label) {
            return this;
        }

        public Production setResolutionStrategy(String strategy) {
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

    /** One of our two guesses at EBNF, which no public output shows. The other is {@code setResolutionStrategy}. */
    protected final Repeated repeat(Nonterminal element, String mark) {
        return new Repeated(element, mark);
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
