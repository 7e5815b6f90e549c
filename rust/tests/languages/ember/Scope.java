package ember;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import neverlang.runtime.ASTNode;

/** Turns names into slots at compile time. A node that opens a scope keeps it in its "scope" attribute. */
public final class Scope {
    private final Scope outer;
    private final boolean inFunction;
    private final List<String> names = new ArrayList<>();

    public record Slot(int hops, int index) {
        public Object get(Frame frame) { return cells(frame)[index]; }

        public void set(Frame frame, Object value) { cells(frame)[index] = value; }

        private Object[] cells(Frame frame) {
            for (int i = 0; i < hops; i++) frame = frame.outer();
            return frame.cells();
        }
    }

    private Scope(Scope outer, boolean inFunction) {
        this.outer = outer;
        this.inFunction = inFunction;
    }

    public static Scope global() { return new Scope(null, false); }

    public static Scope around(ASTNode node) {
        return Stream.iterate(node.getParent(), Objects::nonNull, ASTNode::getParent)
            .flatMap(ancestor -> ancestor.<Scope>getOptValue("scope").stream())
            .findFirst()
            .orElseThrow();
    }

    public Scope nested() { return new Scope(this, inFunction); }

    public Scope function() { return new Scope(this, true); }

    public boolean inFunction() { return inFunction; }

    int size() { return names.size(); }

    public Slot declare(String name) {
        if (names.contains(name)) throw new EmberException(name + " is already declared");
        names.add(name);
        return new Slot(0, names.size() - 1);
    }

    public Slot resolve(String name) {
        int hops = 0;
        for (var scope = this; scope != null; scope = scope.outer, hops++) {
            int index = scope.names.indexOf(name);
            if (index >= 0) return new Slot(hops, index);
        }
        throw new EmberException(name + " is not declared");
    }
}
