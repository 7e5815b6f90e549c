import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.BaseStream;

/** Calls each method of the table that it is given on samples, and prints each fact that a call contradicts. */
public final class CheckRows {
    private static final int CALLS = 60;

    private final Executable method;
    private final List<String> facts;
    private final Random random = new Random(1);
    private final Set<String> falseFacts = new TreeSet<>();

    private CheckRows(Executable method, List<String> facts) {
        this.method = method;
        this.facts = facts;
    }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        String owner = "";
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            if (line.startsWith("[")) {
                owner = line.substring(1, line.length() - 1);
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                List<String> words = List.of(line.split(" "));
                for (String fact : falseFacts(owner, words)) {
                    System.out.println(owner + " " + words.get(0) + " " + words.get(1) + ": " + fact);
                }
            }
        }
    }

    private static Set<String> falseFacts(String owner, List<String> words)
        throws IOException, ReflectiveOperationException {
        try {
            Executable method = Methods.find(owner, words.get(0), words.get(1));
            if (words.contains("exits")) {
                return CallOnce.endsTheProcess(owner, words.get(0), words.get(1)) ? Set.of() : Set.of("exits");
            }
            return new CheckRows(method, words.subList(2, words.size())).check();
        } catch (NoSuchMethodException absent) {
            return Set.of("exists");
        }
    }

    private Set<String> check() throws ReflectiveOperationException {
        expect("total", method.getExceptionTypes().length == 0);
        expect("keyed", Map.class.isAssignableFrom(method.getDeclaringClass()) && method.getParameterCount() > 0);
        if (Modifier.isPublic(method.getModifiers())) {
            for (int call = 0; call < CALLS; call++) {
                checkOneCall();
            }
        }
        return falseFacts;
    }

    private void checkOneCall() throws ReflectiveOperationException {
        Samples samples = new Samples(random);
        List<Object> operands = new ArrayList<>();
        int firstArgument = Methods.hasReceiver(method) ? 1 : 0;
        for (Class<?> type : Methods.operandTypes(method)) {
            boolean isNull = operands.size() >= firstArgument && !type.isPrimitive() && random.nextInt(6) == 0;
            operands.add(isNull ? null : samples.of(type));
        }
        List<Object> arguments = operands.subList(firstArgument, operands.size());
        String operandsBefore = content(operands);
        String argumentsBefore = content(arguments);
        Object receiver = firstArgument == 1 ? operands.get(0) : null;
        Set<Object> keptBefore = References.from(receiver);

        Object result = Methods.call(method, operands);

        boolean hasThrown = result instanceof Methods.Thrown;
        expect("total", !hasThrown);
        expect("refuses-null", hasThrown || !operands.contains(null));
        expect("reads", content(operands).equals(operandsBefore));
        expect("changes-receiver", content(arguments).equals(argumentsBefore));
        expect("lazy", samples.functionRuns() == 0);
        expect("drains", hasThrown || facts.contains("lazy") || samples.itemsPulled() == Samples.ITEMS.size());
        if (!hasThrown) {
            Set<Object> newlyKept = References.from(receiver, result);
            keptBefore.forEach(newlyKept::remove);
            checkWhatIsKept(newlyKept, arguments);
            checkSecondCall(operands, result);
        }
    }

    private void checkWhatIsKept(Set<Object> kept, List<Object> arguments) {
        for (Object argument : arguments) {
            if (kept.contains(argument)) {
                expect("drops", Samples.cannotChange(argument));
                expect("now", !Proxy.isProxyClass(argument.getClass()));
            }
        }
    }

    /** Only for a call that changes nothing and runs no function, since the samples' functions answer at random. */
    private void checkSecondCall(List<Object> operands, Object result) throws ReflectiveOperationException {
        if (facts.contains("reads") && !facts.contains("now") && Samples.cannotChange(result)) {
            Object again = Methods.call(method, operands);
            // A stream can be used only once.
            expect("pure", Objects.equals(result, again) || operands.stream().anyMatch(BaseStream.class::isInstance));
        }
    }

    private static String content(List<Object> values) {
        return Arrays.deepToString(values.toArray());
    }

    private void expect(String fact, boolean holds) {
        if (facts.contains(fact) && !holds) {
            falseFacts.add(fact);
        }
    }
}
