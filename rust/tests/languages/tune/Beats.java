package tune;

import java.math.BigInteger;

/** A fraction of a whole note. */
public record Beats(long num, long den) implements Comparable<Beats> {
    public static final Beats ZERO = of(0, 1), WHOLE = of(1, 1), TRIPLET = of(2, 3);

    public static Beats of(int num, int den) { return reduced(num, den); }

    private static Beats reduced(long num, long den) {
        if (den == 0) throw new TuneException("a note value cannot be 0");
        long gcd = BigInteger.valueOf(num).gcd(BigInteger.valueOf(den)).longValue();
        return new Beats(num / gcd, den / gcd);
    }

    public static Beats max(Beats a, Beats b) { return a.compareTo(b) >= 0 ? a : b; }

    public Beats plus(Beats o) { return reduced(num * o.den + o.num * den, den * o.den); }

    public Beats times(Beats o) { return reduced(num * o.num, den * o.den); }

    @Override public int compareTo(Beats o) { return Double.compare((double) num / den, (double) o.num / o.den); }

    @Override public String toString() { return num + "/" + den; }
}
