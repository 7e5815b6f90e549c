package wire;

import java.util.LinkedHashMap;
import java.util.Map;

public class Registry {
    private final Map<String, Shape> types = new LinkedHashMap<>();

    public void register(String name, Shape shape) {
        if (types.put(name, shape) != null) throw new SchemaError(name + " is declared twice");
    }

    public Shape lookup(String name) {
        Shape shape = types.get(name);
        if (shape == null) throw new SchemaError("unknown type " + name);
        return shape;
    }

    public void requireMessage(Shape shape) {
        if (!(shape instanceof Shape.Struct)) throw new SchemaError(shape + " is not a message");
    }
}
