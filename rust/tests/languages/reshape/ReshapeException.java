package reshape;

public class ReshapeException extends RuntimeException {
    public ReshapeException(String message) { super(message); }
}
