package copy_that_evaluates;

import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Eval {
    public static Integer in(Context ctx, ASTNode node, Integer env) {
        node.setValue("env", env);
        ctx.eval(node);
        return node.getValue("value");
    }
}
