import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import neverlang.runtime.ASTNode;

public final class Registry {
    public static final Map<String, String> NAMES = new HashMap<>();
    private static final Set<Definition> definitions = new HashSet<>();
    private static final Set<String> declared = new HashSet<>();
    private static final List<String> uses = new ArrayList<>();
    private static long arity = 1;

    private Registry() { }

    public static final class Definition {
        final ASTNode body;

        public Definition(ASTNode body) { this.body = body; }
    }

    public static void requireArity(long count) {
        if (count != arity) throw new IllegalArgumentException();
    }

    public static void define(Definition definition) {
        if (!definitions.add(definition)) throw new IllegalStateException();
    }

    public static void declare(String name) {
        if (!declared.add(name)) throw new IllegalStateException();
    }

    public static void use() { uses.add("use"); }

    public static void requireUnused() {
        if (uses.size() > 1000) throw new IllegalStateException();
    }
}
