package tune;

import java.util.List;
import neverlang.runtime.ASTNode;

/** A named phrase. It is defined before its uses, so it has been performed by the time it is quoted. */
public record Motif(ASTNode phrase, Beats length) {
    public List<Event> playAt(Beats start, Style style) {
        List<Event> original = phrase.getValue("events");
        return original.stream()
                .map(e -> style.play(e.key(), start.plus(e.start().times(style.stretch())), e.length()))
                .toList();
    }
}
