package units;

/** The exponents of metres and seconds. */
public record Dimension(int length, int time) {
    public Dimension times(Dimension other) {
        return new Dimension(length + other.length, time + other.time);
    }
}
