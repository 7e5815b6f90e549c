package sprig;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** A value is nil, a Boolean, a Long, a String, a List or a Closure. */
public final class Values {
    public static final BinaryOperator<Object> ADD = Values::add;
    public static final BinaryOperator<Object> SUBTRACT = (a, b) -> number(a) - number(b);
    public static final BinaryOperator<Object> MULTIPLY = (a, b) -> number(a) * number(b);
    public static final BinaryOperator<Object> DIVIDE = (a, b) -> {
        if (number(b) == 0) {
            throw new Raised("division by zero");
        }
        return number(a) / number(b);
    };

    private Values() { }

    private static Object add(Object a, Object b) {
        if (a instanceof String || b instanceof String) {
            return show(a) + show(b);
        }
        if (a instanceof List<?> front) {
            List<Object> joined = new ArrayList<>(front);
            joined.addAll(list(b));
            return joined;
        }
        return number(a) + number(b);
    }

    public static boolean isTrue(Object value) {
        return value != null && !Boolean.FALSE.equals(value);
    }

    public static long number(Object value) {
        if (value instanceof Long number) {
            return number;
        }
        throw new Raised(show(value) + " is not a number");
    }

    public static List<?> list(Object value) {
        if (value instanceof List<?> list) {
            return list;
        }
        throw new Raised(show(value) + " is not a list");
    }

    public static Closure function(Object value) {
        if (value instanceof Closure closure) {
            return closure;
        }
        throw new Raised(show(value) + " is not a function");
    }

    public static String show(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Values::show).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Closure closure) {
            return "<fn/" + closure.parameters().size() + ">";
        }
        return value == null ? "nil" : value.toString();
    }
}
