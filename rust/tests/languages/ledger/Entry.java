package ledger;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;

public record Entry(LocalDate day, boolean cleared, String memo, Set<String> tags, List<Posting> legs) {}
