package ledger;

import java.math.BigDecimal;

public final class Account {
    final String path;
    final Kind kind;
    private BigDecimal balance = BigDecimal.ZERO;
    private boolean closed;

    Account(String path, Kind kind) {
        this.path = path;
        this.kind = kind;
    }

    public BigDecimal balance() { return balance; }

    void add(BigDecimal amount) {
        if (closed) throw new LedgerException(path + " is closed");
        balance = balance.add(amount);
    }

    public void close() {
        if (balance.signum() != 0) throw new LedgerException(path + " still holds " + balance);
        closed = true;
    }
}
