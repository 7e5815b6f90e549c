import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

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

    private static Set<String> falseFacts(String owner, List<String> words) throws ReflectiveOperationException {
        try {
            Executable method = Methods.find(owner, words.get(0), words.get(1));
            return new CheckRows(method, words.subList(2, words.size())).check();
        } catch (NoSuchMethodException absent) {
            return Set.of("exists");
        }
    }

    private Set<String> check() throws ReflectiveOperationException {
        expect("total", method.getExceptionTypes().length == 0);
        if (Modifier.isPublic(method.getModifiers()) && !facts.contains("exits")) {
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

        boolean hasThrown = Methods.call(method, operands) instanceof Methods.Thrown;

        expect("total", !hasThrown);
        expect("refuses-null", hasThrown || !operands.contains(null));
        expect("reads", content(operands).equals(operandsBefore));
        expect("changes-receiver", content(arguments).equals(argumentsBefore));
        expect("lazy", samples.functionRuns() == 0);
        expect("drains", hasThrown || facts.contains("lazy") || samples.itemsPulled() == Samples.ITEMS.size());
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
