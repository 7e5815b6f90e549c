import java.util.Map;

public interface Table<K, V> extends Map<K, V> {
    Table<K, V> plus(K key, V value);

    Table<K, V> plusAll(Map<? extends K, ? extends V> more);
}
