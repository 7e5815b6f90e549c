import neverlang.runtime.ASTNode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntSupplier;

/** What the lines of `conditions.txt` use. Each run gets a fresh copy of its static fields. */
final class Help {
    private Help() {}

    static final Map<String, String> WORDS = new HashMap<>(Map.of("a", "b"));
    static final Set<String> LETTERS = new HashSet<>(Set.of("a"));

    static boolean flag() {
        return System.nanoTime() != 0;
    }

    static int zero() {
        return flag() ? 0 : 1;
    }

    static void fill(List<Integer> l) {
        l.add(1);
    }

    static void bigFill(List<Integer> l, int d) {
        if (d + zero() > 0) {
            bigFill(l, d - 1);
        } else {
            l.add(1);
        }
    }

    static List<Integer> keep;

    static void touch() {
        keep.add(1);
    }

    record Holder(List<Integer> list) {}

    static void boom() {
        if (flag()) {
            throw new IllegalStateException();
        }
    }

    static void fillAndBoom(List<Integer> l) {
        l.add(1);
        boom();
        l.clear();
    }

    static void wipe() {
        WORDS.keySet().remove("z");
    }

    static int count;

    static void bump() {
        count++;
    }

    static int next() {
        return count++;
    }

    static class Cell {
        int n;
        Object o;
    }

    static Cell cell;

    static void set(Cell c) {
        c.o = "b";
    }

    static void bigSet(Cell c, int d) {
        if (d + zero() > 0) {
            bigSet(c, d - 1);
        } else {
            c.o = "b";
        }
    }

    record Point(int x) {}

    static final Point ORIGIN = new Point(0), ALIAS = ORIGIN;

    record Clamped(int n) {
        Clamped {
            if (n < 0) {
                n = 0;
            }
        }
    }

    static class Parent {
        final int seen;

        Parent() {
            seen = peek();
        }

        int peek() {
            return 9;
        }
    }

    static class Child extends Parent {
        final int own;

        Child() {
            own = 1;
        }

        int peek() {
            return own;
        }
    }

    enum Color {
        RED {
            public String toString() {
                return "red";
            }
        },
        BLUE {};
        static final Color DEFAULT = RED;
        int hits;
    }

    static final int[] TABLE = {1};
    static final List<String> NAMES = new ArrayList<>(List.of("a"));

    static int forever(int n) {
        return forever(n + 1) + 1;
    }

    static int fromFinally() {
        try {
            return 1;
        } finally {
            return 2;
        }
    }

    interface Shape {
        default int sides() {
            return 0;
        }

        static Shape any() {
            return flag() ? new Tri() : new Blob();
        }
    }

    static class Tri implements Shape {
        public int sides() {
            return 3;
        }
    }

    static class Blob implements Shape {}

    static class Upper {
        int f() {
            return 1;
        }

        int g() {
            return f();
        }

        private int p() {
            return 1;
        }

        int q() {
            return p();
        }

        int x = 1;

        static int s() {
            return 1;
        }
    }

    static class Lower extends Upper {
        int f() {
            return super.f() + 1;
        }

        private int p() {
            return 2;
        }

        int x = 2;

        static int s() {
            return 2;
        }
    }

    static class Lying extends ArrayList<Integer> {
        public boolean isEmpty() {
            return false;
        }
    }

    static class Stop extends RuntimeException {
        Object v;

        Stop(Object v) {
            this.v = v;
        }
    }

    static class Halt extends Stop {
        Halt() {
            super(1);
        }
    }

    static void stop(int d) {
        if (d + zero() > 0) {
            stop(d - 1);
        } else {
            throw new Halt();
        }
    }

    static class Throwing {
        public String toString() {
            throw new Halt();
        }

        public int hashCode() {
            throw new Halt();
        }

        public boolean equals(Object o) {
            throw new Halt();
        }
    }

    static class ThrowingItems implements Iterable<Integer> {
        public Iterator<Integer> iterator() {
            throw new Halt();
        }
    }

    static Runnable job;

    static void runJob() {
        job.run();
    }

    static <V> V id(V x) {
        return x;
    }

    static int countOf(Object... a) {
        return a == null ? -1 : a.length;
    }

    static class Order {
        static final String A = Order.B;
        static final String B = "b".trim();
    }

    static final Cell CELL = new Cell();
    static final Map<String, Integer> NUMBERS = new HashMap<>();

    static {
        NUMBERS.put("a", 1);
    }

    static final List<int[]> DEEP = List.of(new int[] {1});
    static final StringBuilder BUILDER = new StringBuilder();

    sealed interface Sealed permits Closed, Open {}

    record Closed() implements Sealed {}

    static non-sealed class Open implements Sealed {}

    static class BelowOpen extends Open {}

    static Sealed belowOpen() {
        return flag() ? new BelowOpen() : new Closed();
    }

    static String maybe() {
        return flag() ? null : "a";
    }

    static String unset;

    static class HalfSet {
        String s;

        HalfSet() {}

        HalfSet(String s) {
            this.s = s;
        }
    }

    static void throwChecked() throws IOException {
        if (flag()) {
            throw new IOException();
        }
    }

    static void put(ASTNode n, String k) {
        n.setValue(k, 1);
    }

    static void overwrite(ASTNode n, int d) {
        if (d + zero() > 0) {
            overwrite(n, d - 1);
        } else {
            n.setValue("v", "s");
        }
    }

    static class Named {
        protected String name() {
            return "p";
        }

        static class Renamed extends Named {
            protected String name() {
                return "q";
            }
        }

        static Named any() {
            return flag() ? new Renamed() : new Named();
        }
    }

    interface Plain {
        default int f() {
            return 1;
        }
    }

    interface Refined extends Plain {
        default int f() {
            return 2;
        }
    }

    static class Both implements Plain, Refined {}

    static class Base {
        public int f() {
            return 3;
        }
    }

    static class Inherits extends Base implements Refined {}

    static class Adds implements Refined {
        public int f() {
            return Refined.super.f() + 2;
        }
    }

    abstract static class Echo<V> {
        abstract V get(V x);
    }

    static class TextEcho extends Echo<String> {
        String get(String x) {
            return "gs";
        }
    }

    static class Outer {
        int v = 1;

        class In {
            int get() {
                return v;
            }
        }
    }

    static class Counter {
        private int n;

        Counter inc() {
            n++;
            return this;
        }

        boolean isZero() {
            return n == 0;
        }
    }

    static class Switches {
        boolean on;
        final List<String> xs = new ArrayList<>();
    }

    static class Cache {
        static Object last;

        static Object swap(Object o) {
            Object r = last;
            last = o;
            return r;
        }
    }

    static Object pick(boolean b, Object x, Object y) {
        return b ? x : y;
    }

    static Object deep(int d, Object x, Object y) {
        return d + zero() <= 0 ? x : deep(d - 1, y, x);
    }

    static boolean even(int n) {
        return n == 0 || odd(n - 1);
    }

    static boolean odd(int n) {
        return n != 0 && even(n - 1);
    }

    static String padded(String s, int n) {
        return n == 0 ? s : padded(s + "a", n - 1);
    }

    static int sync() {
        synchronized (Help.class) {
            return 1;
        }
    }

    enum Op implements IntBinaryOperator {
        ADD((a, b) -> a + b),
        SUB((a, b) -> a - b);
        final IntBinaryOperator f;

        Op(IntBinaryOperator f) {
            this.f = f;
        }

        public int applyAsInt(int a, int b) {
            return f.applyAsInt(a, b);
        }
    }

    enum Kind {
        A("a"),
        B("b");
        final String s;

        Kind(String s) {
            this.s = s.toUpperCase();
        }

        static Kind of(String t) {
            for (Kind k : values()) {
                if (k.s.equals(t)) {
                    return k;
                }
            }
            return null;
        }
    }

    record Wrap(String s) {
        public String s() {
            return "w";
        }
    }

    static String MODE = "a";
    static final String PROP = System.getProperty("none", "a");
    static final Object LOCK = flag() ? "a" : 1;

    static int twice(IntSupplier s) {
        s.getAsInt();
        return s.getAsInt();
    }
}
