import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** Finds and calls the methods that the table names. Their operands are the receiver, if any, and the arguments. */
final class Methods {
    private Methods() { }

    static Executable find(String owner, String name, String descriptor) throws ReflectiveOperationException {
        Class<?> declaring = Class.forName(owner.replace('/', '.'));
        MethodType type = MethodType.fromMethodDescriptorString(descriptor, null);
        if (name.equals("<init>")) {
            return declaring.getDeclaredConstructor(type.parameterArray());
        }
        // Between releases, a method may move up to a supertype.
        for (Method method : declaring.getMethods()) {
            MethodType own = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
            if (method.getName().equals(name) && own.equals(type)) {
                return method;
            }
        }
        throw new NoSuchMethodException(name + descriptor);
    }

    static boolean hasReceiver(Executable method) {
        return method instanceof Method && !Modifier.isStatic(method.getModifiers());
    }

    static List<Class<?>> operandTypes(Executable method) {
        List<Class<?>> types = new ArrayList<>(List.of(method.getParameterTypes()));
        if (hasReceiver(method)) {
            types.add(0, method.getDeclaringClass());
        }
        return types;
    }

    /** What the method throws becomes the result. */
    static Object call(Executable method, List<Object> operands) throws ReflectiveOperationException {
        MethodHandle handle = method instanceof Constructor<?> constructor
            ? MethodHandles.lookup().unreflectConstructor(constructor)
            : MethodHandles.lookup().unreflect((Method) method);
        try {
            return handle.asFixedArity().invokeWithArguments(operands);
        } catch (Throwable thrown) {
            return new Thrown(thrown);
        }
    }

    record Thrown(Throwable exception) { }
}
