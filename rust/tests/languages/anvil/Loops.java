package anvil;

import java.util.ArrayDeque;
import java.util.Deque;

public class Loops {
    private final Deque<Integer> open = new ArrayDeque<>();
    private int next;

    public int enter() {
        open.push(next);
        return next++;
    }

    public void leave() {
        open.pop();
    }

    public int innermost() {
        if (open.isEmpty()) {
            throw new CompileError("break outside a loop");
        }
        return open.peek();
    }
}
