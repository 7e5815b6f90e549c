package whimsy;

import java.util.List;
import neverlang.runtime.Context;

public interface Callable {
    int arity();

    Object invoke(Interpreter interpreter, Context ctx, List<Object> arguments);
}
