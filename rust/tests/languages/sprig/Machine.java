package sprig;

import java.util.ArrayList;
import java.util.List;
import neverlang.runtime.Context;

public class Machine {
    private final List<String> lines = new ArrayList<>();
    private Frame frame = new Frame(null);

    public Frame frame() {
        return frame;
    }

    public void within(Frame inner, Runnable body) {
        Frame outer = frame;
        frame = inner;
        try {
            body.run();
        } finally {
            frame = outer;
        }
    }

    public Object call(Context ctx, Closure callee, List<Object> arguments) {
        List<String> parameters = callee.parameters();
        if (parameters.size() != arguments.size()) {
            throw new Raised("expected %d arguments, got %d".formatted(parameters.size(), arguments.size()));
        }
        Frame caller = frame;
        frame = callee.home().child();
        try {
            for (int i = 0; i < parameters.size(); i++) {
                frame.put(parameters.get(i), arguments.get(i));
            }
            return callee.run(ctx);
        } finally {
            frame = caller;
        }
    }

    public void print(String line) {
        lines.add(line);
    }

    public String transcript() {
        return String.join(" | ", lines);
    }
}
