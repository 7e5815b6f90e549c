package closure_state_limit;

import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Eval {
    /** Evaluates an expression node in an environment. */
    public static Value in(Context ctx, ASTNode node, Env env) {
        node.setValue("env", env);
        ctx.eval(node);
        return node.getValue("value");
    }
}
