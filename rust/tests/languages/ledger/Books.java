package ledger;

import java.math.BigDecimal;
import java.util.*;
import java.util.function.Predicate;

public class Books {
    private final Map<String, Account> accounts = new TreeMap<>();
    private final List<Entry> entries = new ArrayList<>();

    public void open(String path, Kind kind) {
        if (accounts.putIfAbsent(path, new Account(path, kind)) != null) throw new LedgerException(path + " is opened twice");
    }

    public Account find(String path) {
        return Optional.ofNullable(accounts.get(path)).orElseThrow(() -> new LedgerException("no account " + path));
    }

    public void enter(Entry entry) {
        entry.legs().forEach(leg -> leg.account().add(leg.amount()));
        entries.add(entry);
    }

    public String register(Account account, Predicate<Entry> filter) {
        StringJoiner lines = new StringJoiner("\n").add(account.path);
        for (Entry entry : entries) {
            if (!filter.test(entry)) continue;
            for (Posting leg : entry.legs()) {
                if (leg.account() == account) lines.add(entry.day() + " " + entry.memo() + " " + leg.amount());
            }
        }
        return lines.toString();
    }

    public BigDecimal total(Kind kind, Predicate<Entry> filter) {
        return entries.stream().filter(filter).flatMap(e -> e.legs().stream())
                .filter(p -> p.account().kind == kind).map(Posting::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
