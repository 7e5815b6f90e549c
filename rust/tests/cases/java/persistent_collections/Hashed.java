import java.util.HashMap;
import java.util.Map;

public final class Hashed<K, V> extends HashMap<K, V> implements Table<K, V> {
    public static <K, V> Hashed<K, V> from(Map<? extends K, ? extends V> all) {
        if (all instanceof Hashed) return (Hashed<K, V>) all;
        Hashed<K, V> table = new Hashed<>();
        table.putAll(all);
        return table;
    }

    public Table<K, V> plus(K key, V value) { return plusAll(Map.of(key, value)); }

    public Table<K, V> plusAll(Map<? extends K, ? extends V> more) {
        Hashed<K, V> table = new Hashed<>();
        table.putAll(this);
        table.putAll(more);
        return table;
    }
}
