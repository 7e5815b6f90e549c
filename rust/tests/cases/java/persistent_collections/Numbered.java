import java.util.Map;
import java.util.TreeMap;

public final class Numbered<V> extends TreeMap<Integer, V> implements Table<Integer, V> {
    public Table<Integer, V> plus(Integer key, V value) { return plusAll(Map.of(key, value)); }

    public Table<Integer, V> plusAll(Map<? extends Integer, ? extends V> more) {
        Numbered<V> table = new Numbered<>();
        table.putAll(this);
        table.putAll(more);
        return table;
    }
}
