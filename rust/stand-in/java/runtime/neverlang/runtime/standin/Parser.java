package neverlang.runtime.standin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import neverlang.runtime.Syntax;
import neverlang.runtime.standin.Composed.Rule;
import neverlang.runtime.standin.Evaluation.Derivation;

/** Parses short programs with any grammar, by trying every split. Of several trees it takes the first. */
public final class Parser {
    private final Composed language;
    private final List<Token> tokens = new ArrayList<>();
    private final Map<List<Object>, Optional<Derivation>> known = new HashMap<>();

    /** The terminals are those that match the longest text. A keyword beats a regex. */
    private record Token(String text, Set<Object> terminals) { }

    public static final class ParsingException extends RuntimeException {
        private static final long serialVersionUID = 1;

        ParsingException(String message) {
            super(message);
        }
    }

    public Parser(Composed language, String source) {
        this.language = language;
        String rest = source.stripLeading();
        while (!rest.isEmpty()) {
            Token token = firstToken(rest);
            tokens.add(token);
            rest = rest.substring(token.text().length()).stripLeading();
        }
    }

    public Derivation parse() {
        return derive("Program", 0, tokens.size()).orElseThrow(() -> new ParsingException("the text is no Program"));
    }

    private Token firstToken(String text) {
        Token best = new Token("", new HashSet<>());
        for (Object symbol : language.rules.stream().flatMap(rule -> rule.symbols().stream()).distinct().toList()) {
            int length = matchLength(symbol, text);
            if (length > best.text().length()) {
                best = new Token(text.substring(0, length), new HashSet<>());
            }
            if (length == best.text().length()) {
                best.terminals().add(symbol);
            }
        }
        if (best.text().isEmpty()) {
            throw new ParsingException("no token starts with " + text.charAt(0));
        }
        return best.terminals().contains(best.text()) ? new Token(best.text(), Set.of(best.text())) : best;
    }

    private static int matchLength(Object symbol, String text) {
        if (symbol instanceof Syntax.Regex regex) {
            Matcher matcher = Pattern.compile(regex.pattern()).matcher(text);
            return matcher.lookingAt() ? matcher.end() : 0;
        }
        return symbol instanceof String keyword && text.startsWith(keyword) ? keyword.length() : 0;
    }

    private Optional<Derivation> derive(String head, int start, int end) {
        List<Object> key = List.of(head, start, end);
        // The empty entry also stops a derivation that leads back to itself.
        if (known.putIfAbsent(key, Optional.empty()) == null) {
            for (Rule rule : language.rules) {
                if (rule.head().equals(head) && known.get(key).isEmpty()) {
                    known.put(key, match(rule, 0, start, end));
                }
            }
        }
        return known.get(key);
    }

    /** The rule's symbols from {@code index} on. */
    private Optional<Derivation> match(Rule rule, int index, int start, int end) {
        if (index == rule.symbols().size()) {
            Derivation empty = new Derivation(rule, new ArrayList<>(), new ArrayList<>());
            return start == end ? Optional.of(empty) : Optional.empty();
        }
        Object symbol = rule.symbols().get(index);
        if (symbol instanceof Syntax.Nonterminal child) {
            for (int middle = start; middle <= end; middle++) {
                Optional<Derivation> rest = match(rule, index + 1, middle, end);
                Optional<Derivation> first = rest.isPresent() ? derive(child.name(), start, middle) : rest;
                if (first.isPresent()) {
                    rest.get().children().add(0, first.get());
                    return rest;
                }
            }
            return Optional.empty();
        }
        if ("".equals(symbol)) {
            return match(rule, index + 1, start, end);
        }
        if (start == end || !tokens.get(start).terminals().contains(symbol)) {
            return Optional.empty();
        }
        Optional<Derivation> rest = match(rule, index + 1, start + 1, end);
        if (symbol instanceof Syntax.Regex) {
            rest.ifPresent(own -> own.texts().add(0, tokens.get(start).text()));
        }
        return rest;
    }
}
