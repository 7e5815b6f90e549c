package ember;

import java.util.List;
import java.util.function.Consumer;

@FunctionalInterface
public interface Stmt {
    Stmt NOTHING = frame -> Flow.NORMAL;

    Flow run(Frame frame);

    static Stmt of(Consumer<Frame> effect) {
        return frame -> {
            effect.accept(frame);
            return Flow.NORMAL;
        };
    }

    static Stmt block(Scope scope, List<Stmt> body) {
        return outer -> {
            var frame = new Frame(outer, new Object[scope.size()]);
            for (var stmt : body) {
                var flow = stmt.run(frame);
                if (flow != Flow.NORMAL) return flow;
            }
            return Flow.NORMAL;
        };
    }
}
