package dexter.lexter;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

public final class QualifiedToken {
    public final String text;
    public final Matcher matches;
    public final int row = 1;
    public final int col = 1;

    public QualifiedToken(String text, String pattern) {
        this.text = text;
        this.matches = Pattern.compile(pattern).matcher(text);
        matches.matches();
    }
}
