package flows;

import java.util.*;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** Runs to completion: automatic transitions first, then the queued events. An event that nothing takes is dropped. */
public class Simulator {
    private final Deque<String> queue = new ArrayDeque<>();
    private final List<String> trace = new ArrayList<>();
    private Workflow flow;
    private State state;
    private int[] memory;
    private int now, enteredAt, fuel;

    public void start(Context ctx, Workflow subject) {
        flow = subject;
        memory = subject.counters.values().stream().mapToInt(Integer::intValue).toArray();
        queue.clear();
        trace.clear();
        now = 0;
        fuel = 10_000;
        enter(ctx, subject.initial());
        settle(ctx);
    }

    public void send(Context ctx, String event) {
        enqueue(event);
        settle(ctx);
    }

    public void elapse(Context ctx, int ticks) {
        for (int i = 0; i < ticks; i++) {
            now++;
            fire(ctx, new Trigger.Timeout(now - enteredAt));
            settle(ctx);
        }
    }

    public boolean holds(Context ctx, ASTNode guard) {
        ctx.eval(guard);
        Boolean verdict = guard.getValue("verdict");
        return verdict;
    }

    private void settle(Context ctx) {
        while (true) {
            if (fire(ctx, new Trigger.Auto())) continue;
            if (queue.isEmpty()) break;
            String event = queue.remove();
            if (!fire(ctx, new Trigger.Event(event))) note("dropped " + event);
        }
        for (ASTNode invariant : flow.invariants) {
            if (!holds(ctx, invariant)) throw new ScenarioFailure("invariant broken in " + state.name());
        }
    }

    private boolean fire(Context ctx, Trigger trigger) {
        spend();
        for (Transition transition : state.transitions()) {
            if (transition.trigger.equals(trigger) && transition.guard.map(guard -> holds(ctx, guard)).orElse(true)) {
                state.exits().forEach(ctx::eval);
                ctx.eval(transition.effects);
                enter(ctx, transition.target);
                return true;
            }
        }
        return false;
    }

    private void enter(Context ctx, State next) {
        state = next;
        enteredAt = now;
        note(next.name());
        next.entries().forEach(ctx::eval);
    }

    public void spend() {
        if (--fuel < 0) throw new ScenarioFailure("too many steps");
    }

    public void enqueue(String event) { queue.add(event); }
    public void note(String line) { trace.add(line); }
    public int read(int slot) { return memory[slot]; }
    public void write(int slot, int value) { memory[slot] = value; }
    public int now() { return now; }
    public State state() { return state; }
    public List<String> trace() { return List.copyOf(trace); }
}
