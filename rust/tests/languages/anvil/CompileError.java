package anvil;

public class CompileError extends RuntimeException {
    public CompileError(String message) {
        super(message);
    }
}
