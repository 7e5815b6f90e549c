package ledger;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

public class Rates {
    private final Map<String, BigDecimal> rates = new HashMap<>();

    public void quote(String code, BigDecimal rate) { rates.put(code, rate); }

    public BigDecimal convert(BigDecimal amount, String code) {
        BigDecimal rate = rates.get(code);
        if (rate == null) throw new LedgerException("no price for " + code);
        return amount.multiply(rate);
    }
}
