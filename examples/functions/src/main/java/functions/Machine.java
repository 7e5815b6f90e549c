package functions;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** The table of functions, and the stack of their arguments. */
public final class Machine {
    private final Map<String, Function> functions = new HashMap<>();
    private final Deque<Map<String, Integer>> frames = new ArrayDeque<>();

    private record Function(String parameter, ASTNode body) { }

    public void define(String name, String parameter, ASTNode body) {
        functions.put(name, new Function(parameter, body));
    }

    public int variable(String name) {
        if (frames.isEmpty() || !frames.peek().containsKey(name)) {
            throw new IllegalArgumentException("there is no variable " + name);
        }
        return frames.peek().get(name);
    }

    /** A function that ends without {@code return} gives 0. */
    public int call(Context context, String name, int argument) {
        Function function = functions.get(name);
        if (function == null) {
            throw new IllegalArgumentException("there is no function " + name);
        }
        frames.push(Map.of(function.parameter(), argument));
        try {
            context.eval(function.body());
            return 0;
        } catch (Return result) {
            return result.value;
        } finally {
            frames.pop();
        }
    }
}
