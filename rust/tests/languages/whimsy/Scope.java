package whimsy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class Scope {
    private final Map<String, Object> variables = new HashMap<>();
    private final Scope parent;

    Scope(Scope parent) { this.parent = parent; }

    public Scope child() { return new Scope(this); }
    public void define(String name, Object value) { variables.put(name, value); }
    public void assign(String name, Object value) { owner(name).variables.put(name, value); }
    public Object get(String name) { return owner(name).variables.get(name); }

    Scope bind(List<String> names, List<Object> values) {
        Scope frame = child();
        for (int i = 0; i < names.size(); i++) frame.define(names.get(i), values.get(i));
        return frame;
    }

    private Scope owner(String name) {
        for (Scope scope = this; scope != null; scope = scope.parent) {
            if (scope.variables.containsKey(name)) return scope;
        }
        throw new ScriptError(name + " is not defined");
    }
}
