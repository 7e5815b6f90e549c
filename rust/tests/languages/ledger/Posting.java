package ledger;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;

/** One leg of an entry. A null amount stands for whatever balances the entry. */
public record Posting(Account account, BigDecimal amount) {
    public static List<Posting> balanced(List<Posting> legs) {
        BigDecimal sum = legs.stream().map(Posting::amount).filter(Objects::nonNull).reduce(BigDecimal.ZERO, BigDecimal::add);
        long open = legs.stream().filter(p -> p.amount == null).count();
        if (open > 1) throw new LedgerException("only one amount may be left out");
        if (open == 0 && sum.signum() != 0) throw new LedgerException("entry is off by " + sum);
        return legs.stream().map(p -> p.amount == null ? new Posting(p.account, sum.negate()) : p).toList();
    }
}
