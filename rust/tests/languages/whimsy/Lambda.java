package whimsy;

import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** A function whose body is one expression. */
public record Lambda(List<String> parameters, ASTNode expression, Scope home) implements Callable {
    @Override
    public int arity() { return parameters.size(); }

    @Override
    public Object invoke(Interpreter interpreter, Context ctx, List<Object> arguments) {
        interpreter.runIn(home.bind(parameters, arguments), ctx, expression);
        return expression.getValue("value");
    }
}
