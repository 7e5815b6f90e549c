final class Sort {
    static final Sort NUMBER = new Sort();
    static final Sort TEXT = new Sort();
    static final Class<?> TEXT_CLASS = String.class;

    private Sort() { }

    static void expect(Class<?> actual, Class<?> expected) {
        check(actual == expected);
    }

    static void check(boolean condition) {
        if (!condition) {
            throw new IllegalArgumentException("wrong type");
        }
    }
}
