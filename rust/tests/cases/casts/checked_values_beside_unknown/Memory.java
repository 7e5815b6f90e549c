import java.util.HashMap;
import java.util.Map;

public final class Memory {
    public static final Map<String, Object> VALUES = new HashMap<>(java.util.Collections.singletonMap("n", 1));
    private static final Map<Class<?>, String> NAMES = new HashMap<>();

    private Memory() { }

    public static String sortOf(Object value) { return NAMES.computeIfAbsent(value.getClass(), Class::getSimpleName); }

    public static void requireNumber(String sort) {
        if (!sort.startsWith("Int")) {
            throw new IllegalArgumentException(sort);
        }
    }
}
