package flows;

import java.util.*;
import neverlang.runtime.ASTNode;

public final class Workflow {
    final String name;
    final Set<String> events = new HashSet<>();
    final Map<String, Integer> counters = new LinkedHashMap<>();
    final Map<String, State> states = new LinkedHashMap<>();
    final List<ASTNode> invariants = new ArrayList<>();

    public Workflow(String name) { this.name = name; }

    public String requireEvent(String event) {
        if (!events.contains(event)) throw new FlowException(name + " has no event " + event);
        return event;
    }

    public State state(String id) {
        State state = states.get(id);
        if (state == null) throw new FlowException(name + " has no state " + id);
        return state;
    }

    public int slotOf(String variable) {
        int slot = List.copyOf(counters.keySet()).indexOf(variable);
        if (slot < 0) throw new FlowException(name + " has no variable " + variable);
        return slot;
    }

    State initial() {
        List<State> found = states.values().stream().filter(state -> state.kind() == State.Kind.INITIAL).toList();
        if (found.size() != 1) throw new FlowException(name + " needs exactly one initial state");
        return found.get(0);
    }
}
