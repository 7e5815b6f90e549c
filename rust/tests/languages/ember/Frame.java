package ember;

/** The run-time side of a {@link Scope}. */
public record Frame(Frame outer, Object[] cells) { }
