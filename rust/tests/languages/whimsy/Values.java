package whimsy;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The operations on values. Nil is null, and lists and records are compared by identity. */
public final class Values {
    private static final int SHOWN_DEPTH = 4;

    private Values() { }

    public static boolean truthy(Object value) { return value != null && !Boolean.FALSE.equals(value); }

    public static double number(Object value) {
        if (value instanceof Double number) return number;
        throw new ScriptError(show(value) + " is not a number");
    }

    public static Container container(Object value) {
        if (value instanceof Container container) return container;
        throw new ScriptError(show(value) + " is neither a list nor a record");
    }

    public static boolean same(Object left, Object right) {
        if (left instanceof Double a && right instanceof Double b) return a.doubleValue() == b.doubleValue();
        return Objects.equals(left, right);
    }

    public static boolean less(Object left, Object right) {
        if (left instanceof String a && right instanceof String b) return a.compareTo(b) < 0;
        return number(left) < number(right);
    }

    public static Object add(Object left, Object right) {
        if (left instanceof String || right instanceof String) return show(left) + show(right);
        if (left instanceof ListValue a && right instanceof ListValue b) {
            List<Object> joined = a.snapshot();
            joined.addAll(b.snapshot());
            return new ListValue(joined);
        }
        return number(left) + number(right);
    }

    public static String show(Object value) { return show(value, SHOWN_DEPTH); }

    private static String show(Object value, int depth) {
        if (value == null) return "nil";
        if (value instanceof Callable) return "<function>";
        if (value instanceof Container && depth == 0) return "...";
        if (value instanceof ListValue list) {
            return list.snapshot().stream().map(item -> show(item, depth - 1)).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof RecordValue fields) {
            return fields.snapshot().stream()
                .map(key -> key + ": " + show(fields.at(key), depth - 1))
                .collect(Collectors.joining(", ", "{", "}"));
        }
        if (value instanceof Double number && number == number.longValue()) return Long.toString(number.longValue());
        return value.toString();
    }
}
