package imp;

import java.util.HashMap;
import java.util.Map;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Scope {
    private final Map<String, Variable> declared = new HashMap<>();
    private final Scope outer;

    /** One declaration. */
    public static final class Variable { }

    public Scope(Scope outer) {
        this.outer = outer;
    }

    /** Visits each child with the node's own scope. */
    public static void handDown(Context context) {
        Scope scope = context.node().getValue("scope");
        for (ASTNode child : context.node().getChildren()) {
            child.setValue("scope", scope);
            context.eval(child);
        }
    }

    public Variable declare(String name) {
        return declared.computeIfAbsent(name, added -> new Variable());
    }

    public Variable find(String name) {
        if (!declared.containsKey(name) && outer == null) {
            throw new IllegalArgumentException(name + " is not declared");
        }
        return declared.containsKey(name) ? declared.get(name) : outer.find(name);
    }
}
