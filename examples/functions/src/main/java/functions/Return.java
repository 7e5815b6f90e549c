package functions;

/** Carries a function's result out of its body. */
public final class Return extends RuntimeException {
    private static final long serialVersionUID = 1;

    public final int value;

    public Return(int value) {
        super(null, null, false, false);
        this.value = value;
    }
}
