package machines;

import java.util.LinkedHashMap;
import java.util.Map;

public final class Automaton {
    private final Map<String, Map<String, String>> states = new LinkedHashMap<>();
    private final String name;
    private String start;

    public Automaton(String name) {
        this.name = name;
    }

    /** Returns the state's table from events to next states. */
    public Map<String, String> addState(String state, boolean isStart) {
        start = isStart ? state : start;
        return states.computeIfAbsent(state, added -> new LinkedHashMap<>());
    }

    public String existing(String state) {
        if (!states.containsKey(state)) {
            throw new IllegalArgumentException("no state " + state);
        }
        return state;
    }

    @Override
    public String toString() {
        return name + " starts in " + start + ": " + states;
    }
}
