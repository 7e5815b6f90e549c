package sprig;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The static scopes, one for each frame that will exist at run time. */
public class Resolver {
    private final Deque<Set<String>> scopes = new ArrayDeque<>();
    private int functionDepth;

    public Resolver() {
        open();
    }

    public final void open() {
        scopes.push(new HashSet<>());
    }

    public void close() {
        scopes.pop();
    }

    public void declare(String name) {
        if (!scopes.element().add(name)) {
            throw new SprigException(name + " is declared twice");
        }
    }

    public int distanceTo(String name) {
        int distance = 0;
        for (Set<String> scope : scopes) {
            if (scope.contains(name)) {
                return distance;
            }
            distance++;
        }
        throw new SprigException(name + " is not declared");
    }

    public void function(List<String> parameters, Runnable body) {
        open();
        parameters.forEach(this::declare);
        functionDepth++;
        body.run();
        functionDepth--;
        close();
    }

    public void requireFunction() {
        if (functionDepth == 0) {
            throw new SprigException("return outside a function");
        }
    }
}
