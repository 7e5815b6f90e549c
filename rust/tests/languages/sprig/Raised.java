package sprig;

/** An error that a program can rescue. */
public class Raised extends RuntimeException {
    private final transient Object payload;

    public Raised(Object payload) {
        super(null, null, false, false);
        this.payload = payload;
    }

    public Object payload() {
        return payload;
    }
}
