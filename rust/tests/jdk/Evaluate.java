import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints the result of each call in the file that it is given. A line has an owner, a name, a descriptor and the
 * operands. A value is a letter for its type and then a number, or for a string its UTF-16 units between commas.
 */
public final class Evaluate {
    private Evaluate() { }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        List<String> results = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] words = line.split(" ");
            List<Object> operands = Stream.of(words).skip(3).map(Evaluate::decode).toList();
            results.add(encode(Methods.call(Methods.find(words[0], words[1], words[2]), operands)));
        }
        System.out.println(String.join("\n", results));
    }

    private static Object decode(String word) {
        String rest = word.substring(1);
        return switch (word.charAt(0)) {
            case 'Z' -> rest.equals("1");
            case 'I' -> Integer.valueOf(rest);
            case 'C' -> (char) Integer.parseInt(rest);
            case 'S' -> Stream.of(rest.split(","))
                .filter(unit -> !unit.isEmpty())
                .map(unit -> Character.toString(Integer.parseInt(unit)))
                .collect(Collectors.joining());
            default -> null;
        };
    }

    private static String encode(Object value) {
        if (value instanceof Boolean holds) {
            return holds ? "Z1" : "Z0";
        }
        if (value instanceof Character unit) {
            return "C" + (int) unit;
        }
        if (value instanceof String text) {
            return "S" + text.chars().mapToObj(Integer::toString).collect(Collectors.joining(","));
        }
        return value instanceof Methods.Thrown ? "throws" : "I" + value;
    }
}
