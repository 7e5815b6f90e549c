public final class Tables {
    private Tables() { }

    public interface Table<K> {
        Object put(K key);

        int size();
    }

    static final class ByHash<K> implements Table<K> {
        public Object put(K key) {
            return key.hashCode();
        }

        public int size() {
            return 0;
        }
    }

    static final class ByNumber implements Table<Integer> {
        public Object put(Integer key) {
            return key;
        }

        public int size() {
            return 1;
        }
    }

    public static Table<String> names = new ByHash<>();
}
