package relq;

public class QueryException extends RuntimeException {
    public QueryException(String message) { super(message); }
}
