package ember;

public class Console {
    private final StringBuilder text = new StringBuilder();

    public void println(Object value) { text.append(value).append('\n'); }

    public String contents() { return text.toString(); }
}
