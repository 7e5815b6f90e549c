import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Finds what an object keeps. It sees into the packages that the command line opens. */
final class References {
    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

    private References() { }

    /** The roots, and all that their fields and elements lead to. */
    static Set<Object> from(Object... roots) throws IllegalAccessException {
        References references = new References();
        references.visit(roots);
        return references.seen;
    }

    private void visit(Object object) throws IllegalAccessException {
        // Through these, every object leads to every other.
        boolean isShared = object instanceof Class || object instanceof Thread;
        if (object == null || isShared || !seen.add(object)) {
            return;
        }
        if (object instanceof Object[] array) {
            for (Object element : array) {
                visit(element);
            }
        }
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                boolean isReference = !Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive();
                if (isReference && field.trySetAccessible()) {
                    visit(field.get(object));
                }
            }
        }
    }
}
