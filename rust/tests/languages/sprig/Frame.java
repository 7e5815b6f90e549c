package sprig;

import java.util.HashMap;
import java.util.Map;

public final class Frame {
    private final Frame parent;
    private final Map<String, Object> slots = new HashMap<>();

    Frame(Frame parent) {
        this.parent = parent;
    }

    public Frame child() {
        return new Frame(this);
    }

    public Frame ancestor(int distance) {
        return distance == 0 ? this : parent.ancestor(distance - 1);
    }

    public Object get(String name) {
        return slots.get(name);
    }

    public void put(String name, Object value) {
        slots.put(name, value);
    }
}
