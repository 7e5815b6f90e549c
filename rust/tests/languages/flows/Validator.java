package flows;

import java.util.*;

public final class Validator {
    private Validator() { }

    /** Throws on an error and returns the warnings. */
    public static List<String> check(Workflow flow) {
        Set<String> reached = new HashSet<>();
        reach(flow.initial(), reached);
        List<String> warnings = new ArrayList<>();
        for (State state : flow.states.values()) {
            String where = flow.name + "." + state.name();
            boolean isFinal = state.kind() == State.Kind.FINAL;
            if (isFinal && !state.transitions().isEmpty()) throw new FlowException(where + " is final but has transitions");
            if (!isFinal && state.transitions().isEmpty()) warnings.add(where + " is a dead end");
            if (!reached.contains(state.name())) warnings.add(where + " is unreachable");
            Set<Trigger> taken = new HashSet<>();
            for (Transition transition : state.transitions()) {
                if (taken.contains(transition.trigger)) warnings.add(where + " never takes its edge to " + transition.target.name());
                if (transition.guard.isEmpty()) taken.add(transition.trigger);
            }
        }
        return warnings;
    }

    private static void reach(State state, Set<String> reached) {
        if (reached.add(state.name())) state.transitions().forEach(transition -> reach(transition.target, reached));
    }
}
