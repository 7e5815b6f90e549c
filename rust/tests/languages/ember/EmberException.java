package ember;

public class EmberException extends RuntimeException {
    public EmberException(String message) { super(message); }
}
