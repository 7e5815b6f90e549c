package tune;

import java.util.List;
import neverlang.runtime.ASTNode;

public final class Notation {
    private Notation() {}

    public static int count(String digits) {
        if (digits.length() > 3) throw new TuneException("number too large: " + digits);
        return Integer.parseInt(digits);
    }

    public static void inherit(ASTNode parent, ASTNode child) {
        child.setValue("start", parent.getValue("start"));
        child.setValue("style", parent.getValue("style"));
    }

    public static String render(int bpm, Beats total, List<Event> events) {
        StringBuilder out = new StringBuilder(bpm + " bpm, " + total + " long\n");
        for (Event e : events) {
            out.append(String.format("%s key %d for %s on %d at %d%n", e.start(), e.key(), e.length(), e.program(), e.velocity()));
        }
        return out.toString();
    }
}
