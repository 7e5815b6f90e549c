package ledger;

public class LedgerException extends RuntimeException {
    public LedgerException(String message) { super(message); }
}
