package logo;

public class LogoException extends RuntimeException {
    public LogoException(String message) { super(message); }
}
