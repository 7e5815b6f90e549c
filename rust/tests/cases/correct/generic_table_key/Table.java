package generic_table_key;

import java.util.HashMap;
import java.util.Map;

public class Table {
    private final Map<String, Type> types = new HashMap<>(Map.of("int", new Type(4)));

    public void declare(String name, Type type) { add(types, name, type); }

    public Type lookup(String name) { return find(types, name); }

    public Map<String, Integer> layout() {
        Map<String, Integer> sizes = new HashMap<>();
        types.forEach((name, type) -> sizes.put(name, type.size()));
        return sizes;
    }

    private static <T> void add(Map<String, T> table, String name, T entry) { table.put(name, entry); }

    private static <T> T find(Map<String, T> table, String name) {
        T entry = table.get(name);
        if (entry == null) throw new IllegalArgumentException(name + " is not declared");
        return entry;
    }
}
