package lib;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import neverlang.runtime.ASTNode;

/** The endemic instance of generated languages. */
public final class Env {
    public final Map<String, Integer> variables = new HashMap<>();
    public final Map<String, Supplier<Integer>> closures = new HashMap<>();
    public final List<Runnable> later = new ArrayList<>();
    private final Map<String, ASTNode> functions = new HashMap<>();

    public int variable(String name) {
        Integer value = variables.get(name);
        if (value == null) {
            throw new IllegalArgumentException(name);
        }
        return value;
    }

    public void define(String name, ASTNode body) {
        functions.put(name, body);
    }

    public ASTNode function(String name) {
        if (!functions.containsKey(name)) {
            throw new IllegalArgumentException(name);
        }
        return functions.get(name);
    }
}
