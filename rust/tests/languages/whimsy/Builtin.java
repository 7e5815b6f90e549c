package whimsy;

import java.util.List;
import java.util.function.Function;
import neverlang.runtime.Context;

record Builtin(int arity, Function<List<Object>, Object> code) implements Callable {
    @Override
    public Object invoke(Interpreter interpreter, Context ctx, List<Object> arguments) {
        return code.apply(arguments);
    }
}
