package whimsy;

/** An error that a script raises or causes, and may rescue. */
public class ScriptError extends RuntimeException {
    private final transient Object payload;

    public ScriptError(Object payload) {
        super(Values.show(payload));
        this.payload = payload;
    }

    public Object payload() { return payload; }
}
