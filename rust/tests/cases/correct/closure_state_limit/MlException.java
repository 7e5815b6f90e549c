package closure_state_limit;

public class MlException extends RuntimeException {
    public MlException(String message) { super(message); }
}
