package ember;

import java.util.List;

/** A block with parameters: the body of a function or of a for loop. */
public record Routine(Scope parameters, Stmt body) {
    Flow enter(Frame outer, List<Object> arguments) {
        if (arguments.size() != parameters.size()) {
            throw new EmberException("expected " + parameters.size() + " arguments, got " + arguments.size());
        }
        return body.run(new Frame(outer, arguments.toArray()));
    }
}
