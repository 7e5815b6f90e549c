import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jetbrains.kotlin.cli.jvm.K2JVMCompiler;

/** Runs the last Kotlin compiler that can write for Gradle 4.8, on any JDK. Its first arguments are `-d FOLDER`. */
public final class Kotlinc {
    private Kotlinc() { }

    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 2 || !arguments[0].equals("-d")) {
            throw new IllegalArgumentException("expected -d FOLDER first, but got " + Arrays.toString(arguments));
        }
        deleteEarlierOutput(Path.of(arguments[1]));
        // The compiler crashes on a version of 25 or more, and the JVM overwrites a -Djava.version.
        System.setProperty("java.version", "17");
        K2JVMCompiler.main(arguments);
    }

    private static void deleteEarlierOutput(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(Files.createDirectories(folder))) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
