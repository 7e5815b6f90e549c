package two_interfaces;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Store {
    public interface Routine { Object call(); }

    private final Map<String, Object> values = new HashMap<>(Map.of("l", List.of(1, 2), "f", (Routine) () -> 1));

    public Object get(String name) { return values.get(name); }

    public static List<?> asList(Object value) {
        if (value instanceof List) return (List<?>) value;
        throw new IllegalArgumentException(value + " is not a list");
    }

    public static Object invoke(Object callee) {
        if (!(callee instanceof Routine)) throw new IllegalArgumentException(callee + " is not a function");
        return ((Routine) callee).call();
    }
}
