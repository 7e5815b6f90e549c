package reshape;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

public class Scopes {
    private static final int MAX_DEPTH = 64;
    private final Map<String, JsonNode> globals = new HashMap<>();
    private final Deque<Map<String, JsonNode>> frames = new ArrayDeque<>();

    public void bind(String name, JsonNode value) {
        globals.put(name, value);
    }

    public JsonNode lookUp(String name) {
        JsonNode value = locals().getOrDefault(name, globals.get(name));
        if (value == null) {
            throw new ReshapeException("unknown variable " + name);
        }
        return value;
    }

    Map<String, JsonNode> locals() {
        return frames.isEmpty() ? Map.of() : frames.peek();
    }

    void enter(Map<String, JsonNode> frame) {
        if (frames.size() == MAX_DEPTH) {
            throw new ReshapeException("calls nest more than " + MAX_DEPTH + " deep");
        }
        frames.push(frame);
    }

    void leave() {
        frames.pop();
    }
}
