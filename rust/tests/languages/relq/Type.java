package relq;

public enum Type {
    INT, TEXT, BOOL;

    public void require(Type actual) {
        if (actual != this) throw new QueryException("expected " + this + " but found " + actual);
    }

    public static Type comparison(Type left, Type right) {
        left.require(right);
        return BOOL;
    }

    public static boolean asBool(Object value) {
        if (value instanceof Boolean b) return b;
        throw new QueryException("not a truth value: " + value);
    }

    public static int compare(Object a, Object b) {
        if (a instanceof Long x && b instanceof Long y) return Long.compare(x, y);
        return a.toString().compareTo(b.toString());
    }

    public static long parseInt(String digits) {
        try {
            return Long.parseLong(digits);
        } catch (NumberFormatException e) {
            throw new QueryException("number too large: " + digits);
        }
    }
}
