package typed_memory;

import java.util.HashMap;
import java.util.Map;

public class Memory {
    public enum Type { INT, BOOL }

    private final Map<String, Object> values = new HashMap<>(Map.of("b", true));

    public Type typeOf(String name) { return load(name) instanceof Boolean ? Type.BOOL : Type.INT; }

    public Object load(String name) { return values.getOrDefault(name, 0); }
}
