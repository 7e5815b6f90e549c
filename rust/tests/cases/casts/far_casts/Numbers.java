public final class Numbers {
    private Numbers() { }

    public static class Slot {
        public Object content;

        public Slot holding(Object value) {
            content = value;
            return this;
        }
    }

    public static int twice(Object value) {
        return 2 * (Integer) value;
    }
}
