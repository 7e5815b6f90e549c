package closure_state_limit;

import java.util.Optional;

public interface Pattern {
    Pattern ANY = (value, env) -> Optional.of(env);
    Optional<Env> match(Value value, Env env);
    static Pattern constant(Value expected) {
        return (value, env) -> expected.equals(value) ? Optional.of(env) : Optional.empty();
    }
    static Pattern pair(Pattern head, Pattern tail) {
        return (value, env) -> value instanceof Value.Pair p
            ? head.match(p.head(), env).flatMap(e -> tail.match(p.tail(), e))
            : Optional.empty();
    }
    static Pattern tagged(String tag, Pattern payload) {
        return (value, env) -> value instanceof Value.Tagged t && t.tag().equals(tag) ? payload.match(t.payload(), env) : Optional.empty();
    }
}
