package harness;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.tools.ToolProvider;
import neverlang.runtime.standin.Composed;
import neverlang.runtime.standin.Trace;

/** Does many small jobs in one JVM. Each line of the file that it is given is one job, with tabs between words. */
public final class Batch {
    private Batch() { }

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            String[] words = line.split("\t");
            if (words[0].equals("explore") || words[0].equals("run")) {
                run(words);
            } else if (javac(Arrays.copyOfRange(words, 1, words.length)) != 0) {
                System.exit(1);
            }
        }
    }

    private static int javac(String[] options) {
        return ToolProvider.getSystemJavaCompiler().run(null, null, null, options);
    }

    /**
     * The job names the classes, the language and the output. "run" also has a file with a program on each line, and
     * leaves the traces of the actions beside the output.
     */
    private static void run(String[] job) throws IOException, ReflectiveOperationException {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {Path.of(job[1]).toUri().toURL()})) {
            Explorer explorer = new Explorer(new Composed(loader, job[2]));
            List<String> lines = new ArrayList<>();
            if (job[0].equals("explore")) {
                lines.addAll(explorer.failuresOnSmallTrees());
            } else {
                Set<String> traces = new TreeSet<>();
                Trace.recordInto(traces);
                for (String program : Files.readAllLines(Path.of(job[4]))) {
                    lines.add(String.join("\t", explorer.endings(program)));
                }
                Trace.recordInto(null);
                Files.write(Path.of(job[3] + ".traces"), traces);
            }
            Files.write(Path.of(job[3]), lines);
        }
    }
}
