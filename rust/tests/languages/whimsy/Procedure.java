package whimsy;

import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** A function made by def. It gives nil unless it returns something. */
public record Procedure(List<String> parameters, ASTNode body, Scope home) implements Callable {
    @Override
    public int arity() { return parameters.size(); }

    @Override
    public Object invoke(Interpreter interpreter, Context ctx, List<Object> arguments) {
        try {
            interpreter.runIn(home.bind(parameters, arguments), ctx, body);
            return null;
        } catch (Unwind.Return returned) {
            return returned.value;
        } catch (Unwind.Break stray) {
            throw new ScriptError("break outside a loop");
        }
    }
}
