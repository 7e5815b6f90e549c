package wire;

import java.util.List;

public sealed interface Shape {
    enum Scalar implements Shape { INT, FLOAT, STRING, BOOL }

    /** The element is null for the empty list literal. */
    record ListOf(Shape element) implements Shape {}

    record MapOf(Scalar key, Shape value) implements Shape {}

    record Struct(String name) implements Shape {}

    record Choice(List<String> constants) implements Shape {}

    static void checkAssignable(Shape target, Shape value) {
        if (target.equals(value) || target == Scalar.FLOAT && value == Scalar.INT) return;
        if (target instanceof ListOf && value instanceof ListOf list && list.element() == null) return;
        throw new SchemaError("cannot use " + value + " as " + target);
    }
}
