package flows;

/** A fault in the model, found before any simulation. */
public class FlowException extends RuntimeException {
    public FlowException(String message) { super(message); }
}
