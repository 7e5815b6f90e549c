package ember;

import java.util.List;
import java.util.Optional;
import neverlang.runtime.ASTNode;

public final class Loops {
    private Loops() { }

    /** Loops set "repeats" to true and functions set it to false. The nearest one decides. */
    public static void requireLoop(ASTNode jump, String keyword) {
        Optional<Boolean> repeats = Optional.empty();
        for (var node = jump.getParent(); node != null && repeats.isEmpty(); node = node.getParent()) {
            repeats = node.getOptValue("repeats");
        }
        if (!repeats.orElse(false)) throw new EmberException(keyword + " outside a loop");
    }

    public static Stmt whileLoop(Expr test, Stmt body) {
        return frame -> {
            while (Values.truth(test.compute(frame))) {
                var flow = body.run(frame);
                if (flow == Flow.BREAK) break;
                if (flow instanceof Flow.Return) return flow;
            }
            return Flow.NORMAL;
        };
    }

    public static Stmt forLoop(Expr items, Routine body) {
        return frame -> {
            for (var item : List.copyOf(Values.list(items.compute(frame)))) {
                var flow = body.enter(frame, List.of(item));
                if (flow == Flow.BREAK) break;
                if (flow instanceof Flow.Return) return flow;
            }
            return Flow.NORMAL;
        };
    }
}
