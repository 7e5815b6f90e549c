package ember;

import java.util.List;

public record Closure(Routine routine, Frame captured) {
    /** A function that ends without a return gives false. */
    public Object call(List<Object> arguments) {
        return routine.enter(captured, arguments) instanceof Flow.Return result ? result.value() : false;
    }

    @Override public String toString() { return "<function>"; }
}
