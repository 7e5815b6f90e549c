package whimsy;

/** The left side of an assignment. */
public interface Place {
    void store(Object value);
}
