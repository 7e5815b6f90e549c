package tune;

public class TuneException extends RuntimeException {
    public TuneException(String message) { super(message); }
}
