package flows;

/** Ends one scenario; the others still run. */
public class ScenarioFailure extends RuntimeException {
    public ScenarioFailure(String message) { super(message); }
}
