package anvil;

/** One top-level form of the module. */
public record Section(Kind kind, String text) {
    public enum Kind { IMPORT, GLOBAL, FUNCTION }
}
