package logo;

public final class Numbers {
    private Numbers() { }

    public static boolean close(double a, double b) { return Math.abs(a - b) < 1e-9; }

    public static String format(double value) {
        double rounded = Math.rint(value * 100) / 100;
        return rounded == (long) rounded ? Long.toString((long) rounded) : Double.toString(rounded);
    }
}
