package whimsy;

import java.util.ArrayList;
import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public class Interpreter {
    private static final int MAX_DEPTH = 50;
    private final List<String> transcript = new ArrayList<>();
    private Scope scope = new Scope(null);
    private int depth;
    private int fuel = 100_000;

    public Interpreter() {
        scope.define("size", new Builtin(1, args -> (double) Values.container(args.get(0)).snapshot().size()));
        scope.define("expect", new Builtin(2, args -> {
            if (Values.same(args.get(0), args.get(1))) return null;
            throw new ScriptError("expected " + Values.show(args.get(1)) + " but got " + Values.show(args.get(0)));
        }));
    }

    public Scope scope() { return scope; }
    public void say(Object value) { transcript.add(Values.show(value)); }
    public String transcript() { return String.join("\n", transcript); }

    public void tick() {
        if (--fuel < 0) throw new ScriptError("the script runs too long");
    }

    public void runIn(Scope inner, Context ctx, ASTNode node) {
        Scope outer = scope;
        scope = inner;
        try {
            ctx.eval(node);
        } finally {
            scope = outer;
        }
    }

    public Object call(Context ctx, Object callee, List<Object> arguments) {
        if (!(callee instanceof Callable function)) throw new ScriptError(Values.show(callee) + " is not a function");
        if (function.arity() != arguments.size()) {
            throw new ScriptError("expected " + function.arity() + " arguments but got " + arguments.size());
        }
        if (depth == MAX_DEPTH) throw new ScriptError("calls are nested too deeply");
        tick();
        depth++;
        try {
            return function.invoke(this, ctx, arguments);
        } finally {
            depth--;
        }
    }
}
