import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Calls one method in a JVM of its own, to see whether anything runs after it. */
public final class CallOnce {
    private CallOnce() { }

    /** Takes an owner, a name and a descriptor. */
    public static void main(String[] method) throws ReflectiveOperationException {
        Executable found = Methods.find(method[0], method[1], method[2]);
        List<Object> operands = Methods.operandTypes(found).stream().map(new Samples(new Random(1))::of).toList();
        System.out.print("before");
        System.out.flush();
        Methods.call(found, operands);
        System.out.print(" and after");
    }

    static boolean endsTheProcess(String owner, String name, String descriptor) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        Process process = new ProcessBuilder(java, "-cp", classes, "CallOnce", owner, name, descriptor).start();
        return new String(process.getInputStream().readAllBytes()).equals("before");
    }
}
