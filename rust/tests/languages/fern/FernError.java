package fern;

/** A mistake in the Fern program. */
public final class FernError extends RuntimeException {
  public FernError(String message) {
    super(message);
  }
}
