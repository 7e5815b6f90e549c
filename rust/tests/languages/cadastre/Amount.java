package cadastre;

import java.util.Locale;

public record Amount(double size, String unit) implements Comparable<Amount> {
    public static Amount length(double metres) {
        return new Amount(metres, "m");
    }

    public static Amount area(double squareMetres) {
        return new Amount(squareMetres, "m2");
    }

    @Override
    public int compareTo(Amount other) {
        if (!unit.equals(other.unit)) {
            throw new SurveyException("cannot compare " + unit + " with " + other.unit);
        }
        return Double.compare(size, other.size);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.2f %s", size, unit);
    }
}
