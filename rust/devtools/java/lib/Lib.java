package lib;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** The helpers that generated languages share. */
public final class Lib {
    private Lib() { }

    public enum Key {
        VALUE("value"), LABEL("label"), SIZE("size"), OTHER("other");

        public final String attribute;

        Key(String attribute) {
            this.attribute = attribute;
        }
    }

    public interface Value { }

    public record Num(int number) implements Value { }

    public record Pair<A, B>(A first, B second) { }

    public static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public abstract static class Task {
        protected void step() { }

        public final void perform() {
            step();
        }
    }

    public static final class Box<T> {
        private T content;

        public Box<T> with(T value) {
            content = value;
            return this;
        }

        public T content() {
            return content;
        }
    }

    public static void run(Runnable task) {
        task.run();
    }

    public static void repeat(int more, Runnable task) {
        task.run();
        if (more > 0) {
            repeat(more - 1, task);
        }
    }

    public static <T> T call(Callable<T> task) {
        try {
            return task.call();
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }

    public static <T> T supply(Supplier<T> supplier) {
        return supplier.get();
    }

    public static <A, B> B apply(A argument, Function<A, B> function) {
        return function.apply(argument);
    }

    public static <T> T same(T value) {
        return value;
    }

    public static <T> T orElse(T value, T fallback) {
        return value == null ? fallback : value;
    }

    public static <T> Map<String, T> table(T value) {
        Map<String, T> table = new HashMap<>();
        table.put("key", value);
        return table;
    }

    public static String name(Key key) {
        return key.attribute;
    }

    public static <T> T get(ASTNode node, String name) {
        return node.getValue(name);
    }

    public static void put(ASTNode node, String name, Object value) {
        node.setValue(name, value);
    }

    public static void visit(Context context, ASTNode node) {
        context.eval(node);
    }

    public static Integer asInteger(Object value) {
        return (Integer) value;
    }

    public static String asString(Object value) {
        return (String) value;
    }

    public static Double asDouble(Object value) {
        return (Double) value;
    }

    public static Num asNum(Object value) {
        return (Num) value;
    }

    public static Num number(String text) {
        return new Num(text.length());
    }

    public static int sum(List<Integer> numbers) {
        int sum = 0;
        for (int number : numbers) {
            sum += number;
        }
        return sum;
    }
}
