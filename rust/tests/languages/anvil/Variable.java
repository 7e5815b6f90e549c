package anvil;

public record Variable(String name, String slot, Type type, boolean global) {
    public static Variable parameter(String name, Type type) {
        return new Variable(name, "$" + name, type, false);
    }

    public String load() {
        return "(%s.get %s)".formatted(space(), slot);
    }

    public String store(String value) {
        return "(%s.set %s %s)".formatted(space(), slot, value);
    }

    private String space() {
        return global ? "global" : "local";
    }
}
