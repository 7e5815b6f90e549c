import java.util.HashMap;
import java.util.Map;

public final class Memory {
    private static final Map<String, Object> values = new HashMap<>();

    private Memory() { }

    public static Object load(String name) { return values.getOrDefault(name, name.equals("s") ? "" : 0.0); }
}
