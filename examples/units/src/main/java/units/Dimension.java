package units;

/** The exponents of metres and seconds. */
public final class Dimension {
    private final int length;
    private final int time;

    public Dimension(int length, int time) {
        this.length = length;
        this.time = time;
    }

    public Dimension times(Dimension other) {
        return new Dimension(length + other.length, time + other.time);
    }

    public boolean matches(Dimension other) {
        return length == other.length && time == other.time;
    }

    @Override
    public String toString() {
        return "m^" + length + " s^" + time;
    }
}
