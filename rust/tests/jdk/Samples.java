import java.io.BufferedReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.lang.constant.Constable;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.DayOfWeek;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Scanner;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fresh operands for one call. It counts how often their functions run, and how many items leave their streams. */
final class Samples {
    static final List<Integer> ITEMS = List.of(2, 1, 3);

    private static final Map<Class<?>, List<Object>> PRIMITIVES = Map.of(
        boolean.class, List.of(true, false),
        char.class, List.of('a', '\0', '\ud800'),
        byte.class, List.of((byte) 1, Byte.MIN_VALUE),
        short.class, List.of((short) 1, Short.MIN_VALUE),
        int.class, List.of(0, 1, -1, 37, Integer.MIN_VALUE),
        long.class, List.of(0L, 1L, -1L, Long.MIN_VALUE),
        float.class, List.of(1f, Float.NaN),
        double.class, List.of(0.0, -1.5, Double.NaN));

    private final Random random;
    private int functionRuns;
    private int itemsPulled;

    Samples(Random random) {
        this.random = random;
    }

    /** The JVM shares such values, so to find one in an object does not show that a call put it there. */
    static boolean cannotChange(Object value) {
        return value == null || value instanceof Constable;
    }

    int functionRuns() {
        return functionRuns;
    }

    int itemsPulled() {
        return itemsPulled;
    }

    Object of(Class<?> type) {
        if (type.isPrimitive()) {
            return any(PRIMITIVES.get(type));
        }
        if (type.isArray()) {
            Object array = Array.newInstance(type.getComponentType(), random.nextInt(3));
            for (int index = 0; index < Array.getLength(array); index++) {
                Array.set(array, index, of(type.getComponentType()));
            }
            return array;
        }
        if (type.getPackageName().equals("java.util.function") || type == Comparator.class || type == Runnable.class) {
            return Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, this::runFunction);
        }
        if (type == Object.class) {
            return any(List.of(1, 2, "a", new ArrayList<>(ITEMS)));
        }
        return any(objects().filter(type::isInstance).toList());
    }

    private Object any(List<?> options) {
        return options.get(random.nextInt(options.size()));
    }

    private Object runFunction(Object function, Method method, Object[] arguments) throws Throwable {
        if (method.isDefault()) {
            return InvocationHandler.invokeDefault(function, method, arguments);
        }
        if (method.getDeclaringClass() == Object.class) {
            return method.invoke(this, arguments);
        }
        functionRuns++;
        return method.getReturnType() == void.class ? null : of(method.getReturnType());
    }

    private Stream<Integer> stream() {
        return ITEMS.stream().peek(item -> itemsPulled++);
    }

    private Stream<Object> objects() {
        Stream<Object> others = Stream.of(
            "", "a", "12", "(", "%d", new StringBuilder("b"), new StringBuffer("c"), String.class, int.class,
            DayOfWeek.MONDAY, Thread.State.NEW, Locale.ROOT, new IllegalStateException("d"), Runtime.getRuntime(),
            List.of(), ITEMS, new ArrayList<>(ITEMS), new LinkedList<>(), new ArrayDeque<>(ITEMS), new Stack<>(),
            Set.of(1), new TreeSet<>(ITEMS), ITEMS.iterator(), Optional.empty(), Optional.of(1),
            Map.of(), new HashMap<>(Map.of(1, 2)), new TreeMap<>(Map.of(1, 2)), new TreeMap<>(), Map.entry(1, 2),
            stream(), stream().mapToInt(item -> item), stream().mapToLong(item -> item),
            stream().mapToDouble(item -> item), Collectors.toList(), Collectors.counting(),
            new PrintStream(OutputStream.nullOutputStream()), new BufferedReader(new StringReader("e")),
            new Scanner("1 true"), new Random(1), new AtomicReference<>(), new AtomicInteger(), new AtomicBoolean());
        // The order of a `Map.of` changes from run to run.
        Stream<Object> boxes = PRIMITIVES.values().stream().flatMap(List::stream)
            .sorted(Comparator.comparing(box -> box.getClass().getName() + box));
        return Stream.concat(others, boxes);
    }
}
