package reshape;

import java.util.HashMap;
import java.util.Map;

public class Functions {
    private final Map<String, Definition> definitions = new HashMap<>();

    public void define(String name, Definition definition) {
        if (definitions.putIfAbsent(name, definition) != null) {
            throw new ReshapeException("function " + name + " is defined twice");
        }
    }

    public Definition find(String name, long arity) {
        Definition definition = definitions.get(name);
        if (definition == null) {
            throw new ReshapeException("unknown function " + name);
        }
        if (definition.parameters().size() != arity) {
            throw new ReshapeException(name + " takes " + definition.parameters().size() + " arguments, not " + arity);
        }
        return definition;
    }
}
