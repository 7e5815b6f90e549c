package ember;

import java.util.List;
import java.util.function.BinaryOperator;

/** Operations on Ember's values: Long, Boolean, String, List and Closure. */
public final class Values {
    private Values() { }

    public static long number(Object value) {
        if (value instanceof Long number) return number;
        throw mismatch("number", value);
    }

    public static boolean truth(Object value) {
        if (value instanceof Boolean truth) return truth;
        throw mismatch("boolean", value);
    }

    @SuppressWarnings("unchecked")
    public static List<Object> list(Object value) {
        if (value instanceof List<?> list) return (List<Object>) list;
        throw mismatch("list", value);
    }

    public static Closure function(Object value) {
        if (value instanceof Closure closure) return closure;
        throw mismatch("function", value);
    }

    public static Object add(Object a, Object b) {
        if (a instanceof String || b instanceof String) return "" + a + b;
        return number(a) + number(b);
    }

    public static Object remainder(Object a, Object b) {
        if (number(b) == 0) throw new EmberException("division by zero");
        return Math.floorMod(number(a), number(b));
    }

    public static Object get(Object list, Object index) { return list(list).get(position(list, index)); }

    public static void put(Object list, Object index, Object item) { list(list).set(position(list, index), item); }

    public static BinaryOperator<Object> relation(String symbol) {
        return switch (symbol) {
            case "==" -> Object::equals;
            case "!=" -> (a, b) -> !a.equals(b);
            case "<" -> (a, b) -> number(a) < number(b);
            case "<=" -> (a, b) -> number(a) <= number(b);
            case ">" -> (a, b) -> number(a) > number(b);
            case ">=" -> (a, b) -> number(a) >= number(b);
            default -> throw new IllegalArgumentException(symbol);
        };
    }

    private static int position(Object list, Object index) {
        long at = number(index);
        if (at < 0 || at >= list(list).size()) throw new EmberException("index " + at + " is out of range");
        return (int) at;
    }

    private static EmberException mismatch(String wanted, Object value) {
        return new EmberException("expected a " + wanted + ", got " + value);
    }
}
