package imp;

import imp.Scope.Variable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

public final class Memory {
    private final Map<Variable, IntUnaryOperator> functions = new HashMap<>();
    private Map<Variable, Integer> values = new HashMap<>();

    public static final class Return extends RuntimeException {
        private static final long serialVersionUID = 1;
        private final int value;

        public Return(int value) {
            this.value = value;
        }
    }

    public int get(Variable variable) {
        return values.get(variable);
    }

    public void set(Variable variable, int value) {
        values.put(variable, value);
    }

    /** A call sees a copy of its caller's variables. */
    public void define(Variable function, Variable parameter, Runnable body) {
        functions.put(function, argument -> {
            Map<Variable, Integer> callers = values;
            values = new HashMap<>(callers);
            try {
                set(parameter, argument);
                body.run();
                return 0;
            } catch (Return returned) {
                return returned.value;
            } finally {
                values = callers;
            }
        });
    }

    public int call(Variable function, int argument) {
        return functions.get(function).applyAsInt(argument);
    }
}
