import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

public final class Builtins {
    public static String name = "same";
    private static final Map<String, Function<Object, Object>> functions = new HashMap<>();

    private Builtins() { }

    public static void run(String name) {
        functions.put(name, Builtins::required);
        functions.get(name).apply(name);
    }

    private static Object required(Object value) {
        if (value == null) throw new IllegalArgumentException();
        return value;
    }
}
