package marksheet;

public class PolicyException extends RuntimeException {
    public PolicyException(String message) {
        super(message);
    }
}
