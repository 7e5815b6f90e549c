package neverlang.runtime;

import java.util.HashMap;
import java.util.Map;

public class EndemicSlice {
    public final Map<String, Object> instances = new HashMap<>();

    public void declarations() { }

    public void staticDeclarations() { }

    protected final void declare(String name, Object instance) {
        instances.put(name, instance);
    }

    protected final void declareStatic(String name, Object instance) {
        declare(name, instance);
    }
}
