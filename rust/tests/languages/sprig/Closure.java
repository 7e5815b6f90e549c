package sprig;

import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public sealed interface Closure {
    List<String> parameters();

    Frame home();

    /** Runs the body in the machine's current frame. */
    Object run(Context ctx);

    record Procedure(List<String> parameters, ASTNode block, Frame home) implements Closure {
        @Override
        public Object run(Context ctx) {
            try {
                ctx.eval(block);
                return null;
            } catch (Return returned) {
                return returned.result;
            }
        }
    }

    record Lambda(List<String> parameters, ASTNode expression, Frame home) implements Closure {
        @Override
        public Object run(Context ctx) {
            ctx.eval(expression);
            return expression.getValue("value");
        }
    }

    final class Return extends RuntimeException {
        private final transient Object result;

        public Return(Object result) {
            super(null, null, false, false);
            this.result = result;
        }
    }
}
