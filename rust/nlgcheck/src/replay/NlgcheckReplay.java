import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs programs for `nlgcheck replay`. Each input line has a run's number and a language. The result file has a status
 * line, and then a line for the exception and for each of its causes.
 */
public final class NlgcheckReplay {
    private static final int MAX_CAUSES = 1000;
    private static final int MAX_FRAMES = 64;
    private static final int MAX_MESSAGE = 500;

    private NlgcheckReplay() {}

    public static void main(String[] arguments) throws Exception {
        Path folder = Paths.get(arguments[0]);
        List<URL> classPath = new ArrayList<>();
        for (String entry : Files.readAllLines(folder.resolve("classpath"))) {
            classPath.add(new File(entry).toURI().toURL());
        }
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        System.setIn(new ByteArrayInputStream(new byte[0]));
        for (String request = requests.readLine(); request != null; request = requests.readLine()) {
            String[] parts = request.split(" ", 2);
            new Thread(() -> serve(folder, parts[0], parts[1], classPath.toArray(new URL[0]))).start();
        }
        // The input closes when nlgcheck ends, also if it is killed.
        killDescendants();
        Runtime.getRuntime().halt(0);
    }

    private static void serve(Path folder, String run, String language, URL[] classPath) {
        // A loader of its own gives each program fresh static fields.
        try (URLClassLoader loader = new URLClassLoader(classPath, ClassLoader.getSystemClassLoader().getParent())) {
            Thread.currentThread().setContextClassLoader(loader);
            Files.createFile(folder.resolve(run + ".begun"));
            Path draft = folder.resolve(run + ".draft");
            String result = execute(loader, language, folder.resolve(run + ".txt"));
            Files.write(draft, result.getBytes(StandardCharsets.UTF_8));
            Files.move(draft, folder.resolve(run + ".result"));
        } catch (IOException failure) {
            Runtime.getRuntime().halt(1);
        }
    }

    private static String execute(ClassLoader loader, String name, Path program) throws IOException {
        Class<?> language;
        Method exec;
        try {
            language = Class.forName(name, false, loader);
            exec = language.getMethod("exec", String.class, File.class);
        } catch (NoSuchMethodException absent) {
            return "no-exec\t";
        } catch (ClassNotFoundException | LinkageError failure) {
            return "no-language\t" + oneLine(failure.toString());
        }
        String source = new String(Files.readAllBytes(program), StandardCharsets.UTF_8);
        Throwable thrown = null;
        try {
            exec.invoke(language.getConstructor().newInstance(), source, program.toFile());
        } catch (InvocationTargetException wrapper) {
            thrown = wrapper.getCause();
        } catch (ReflectiveOperationException | LinkageError failure) {
            return "no-language\t" + oneLine(failure.toString());
        }
        boolean leftFiles = new File(".").list().length > 0;
        boolean isClean = !leftFiles && Thread.activeCount() <= 2 && !(thrown instanceof Error);
        return (isClean ? "clean\t" : "spent\t") + describe(thrown);
    }

    private static String describe(Throwable thrown) {
        StringBuilder lines = new StringBuilder();
        for (int depth = 0; thrown != null && depth < MAX_CAUSES; depth++, thrown = thrown.getCause()) {
            lines.append('\n').append(thrown.getClass().getName()).append('\t').append(oneLine(thrown.getMessage()));
            Stream.of(thrown.getStackTrace())
                .limit(MAX_FRAMES)
                .forEach(frame -> lines.append('\t').append(frame.getClassName() + ':' + frame.getLineNumber()));
        }
        return lines.toString();
    }

    private static String oneLine(String text) {
        return text == null ? "" : text.substring(0, Math.min(text.length(), MAX_MESSAGE)).replaceAll("[\t\r\n]", " ");
    }

    /** By reflection, since Java 8 cannot list processes. */
    private static void killDescendants() throws ReflectiveOperationException {
        if (System.getProperty("java.specification.version").equals("1.8")) {
            return;
        }
        Class<?> handle = Class.forName("java.lang.ProcessHandle");
        Object current = handle.getMethod("current").invoke(null);
        for (Object descendant : ((Stream<?>) handle.getMethod("descendants").invoke(current)).toArray()) {
            handle.getMethod("destroyForcibly").invoke(descendant);
        }
    }
}
