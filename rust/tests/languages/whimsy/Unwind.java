package whimsy;

/** Control flow that leaves the statement being run. */
public abstract class Unwind extends RuntimeException {
    Unwind() { super(null, null, false, false); }

    public static final class Break extends Unwind { }

    public static final class Return extends Unwind {
        final transient Object value;

        public Return(Object value) { this.value = value; }
    }
}
