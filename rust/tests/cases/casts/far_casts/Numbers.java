public final class Numbers {
    private Numbers() { }

    public static class Slot {
        public final Object content;

        public Slot(Object content) {
            this.content = content;
        }
    }

    public static int twice(Object value) {
        return 2 * (Integer) value;
    }
}
