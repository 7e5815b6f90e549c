package functions;

public enum Type {
    INT,
    BOOL;

    /** Returns {@code result} if both operands are of the type {@code wanted}. */
    public static Type ofOperation(Type wanted, Type left, Type right, Type result) {
        wanted.expect(left);
        wanted.expect(right);
        return result;
    }

    public void expect(Type actual) {
        if (actual != this) {
            throw new IllegalArgumentException("expected " + this + ", but found " + actual);
        }
    }
}
