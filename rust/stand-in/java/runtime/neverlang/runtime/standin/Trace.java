package neverlang.runtime.standin;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import neverlang.runtime.ASTNode;

/**
 * What one run of a guard or a body does to the tree, as a line with tabs between its fields: the action's class,
 * "guard" or "body", each access, and how it ended. Nothing is recorded unless a test asks for it.
 */
public final class Trace {
    private static Set<String> finished;
    private static Trace current;

    private final ASTNode head;
    private final List<String> fields = new ArrayList<>();

    private Trace(ASTNode head) {
        this.head = head;
    }

    /** Adds each later trace to {@code lines}. */
    public static void recordInto(Set<String> lines) {
        finished = lines;
    }

    /** {@code access} is "found", "missed", "write" or "eval". A node is named by its slot, or else by "?". */
    public static void note(String access, ASTNode node, String attribute) {
        if (current != null && !attribute.startsWith("$")) {
            int slot = current.head.nonterminals().indexOf(node) + 1;
            current.fields.add(access + " " + (slot > 0 || node == current.head ? slot : "?") + " " + attribute);
        }
    }

    /** A run that ends with an {@code Error} was cut short by the harness, and leaves no trace. */
    static boolean record(Object action, String part, ASTNode head, BooleanSupplier code) {
        if (finished == null) {
            return code.getAsBoolean();
        }
        Trace outer = current;
        current = new Trace(head);
        current.fields.addAll(List.of(action.getClass().getName(), part));
        try {
            boolean holds = code.getAsBoolean();
            current.finish(holds ? "return" : "reject");
            return holds;
        } catch (RuntimeException thrown) {
            current.finish("throw");
            throw thrown;
        } finally {
            current = outer;
        }
    }

    private void finish(String ending) {
        finished.add(String.join("\t", fields) + "\t" + ending);
    }
}
