package ember;

/** How a statement ended. */
public interface Flow {
    Flow NORMAL = Plain.NORMAL, BREAK = Plain.BREAK, CONTINUE = Plain.CONTINUE;

    enum Plain implements Flow { NORMAL, BREAK, CONTINUE }

    record Return(Object value) implements Flow { }
}
