public final class Sizes {
    private static int limit = 1000;

    private Sizes() { }

    public static int checked(int size) {
        if (size > limit) throw new IllegalArgumentException();
        return size;
    }

    public static void setLimit(int size) { limit = size; }
}
