package logo;

import java.util.OptionalDouble;

/** Unwinds to the innermost call on {@code output} and {@code stop}. */
public final class Return extends RuntimeException {
    final transient OptionalDouble result;

    public Return(OptionalDouble result) {
        super(null, null, false, false);
        this.result = result;
    }
}
