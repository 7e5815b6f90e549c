package ledger;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;

public final class Literals {
    private Literals() {}

    public static LocalDate date(String token) {
        try {
            return LocalDate.parse(token.substring(1));
        } catch (DateTimeParseException e) {
            throw new LedgerException("not a date: " + token);
        }
    }

    public static String unquote(String token) { return token.substring(1, token.length() - 1); }
}
