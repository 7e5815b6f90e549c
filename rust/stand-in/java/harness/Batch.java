package harness;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.tools.ToolProvider;
import neverlang.runtime.standin.Composed;

/** Does many small jobs in one JVM. Each line of the file that it is given is one job, with tabs between words. */
public final class Batch {
    private Batch() { }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] words = line.split("\t");
            if (words[0].equals("run")) {
                run(Path.of(words[1]), words[2], Path.of(words[3]));
            } else if (javac(Arrays.copyOfRange(words, 1, words.length)) != 0) {
                System.exit(1);
            }
        }
    }

    private static int javac(String[] options) {
        return ToolProvider.getSystemJavaCompiler().run(null, null, null, options);
    }

    private static void run(Path classes, String language, Path output)
            throws IOException, ReflectiveOperationException {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Files.write(output, new Explorer(new Composed(loader, language)).failures());
        }
    }
}
