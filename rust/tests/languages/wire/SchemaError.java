package wire;

public class SchemaError extends RuntimeException {
    public SchemaError(String message) { super(message); }
}
