package closure_state_limit;

public final class Env {
    private final String name;
    private Value value;
    private final Env next;
    private Env(String name, Value value, Env next) { this.name = name; this.value = value; this.next = next; }
    public static Env initial() { return new Env("succ", new Value.Fun(v -> new Value.Int(v.asInt() + 1)), null); }
    public Env bind(String name, Value value) { return new Env(name, value, this); }
    public void patch(Value value) { this.value = value; }
    public Value lookup(String wanted) {
        if (name.equals(wanted)) return value;
        if (next == null) throw new MlException("unbound variable " + wanted);
        return next.lookup(wanted);
    }
}
