package sprig;

/** A program that is rejected before it runs. */
public class SprigException extends RuntimeException {
    public SprigException(String message) {
        super(message);
    }
}
