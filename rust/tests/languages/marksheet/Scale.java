package marksheet;

import java.util.Map;
import java.util.NavigableMap;

public record Scale(NavigableMap<Double, String> floors, String lowest) {
    private static final double ROUNDING = 1e-9;

    public String letterFor(double total) {
        Map.Entry<Double, String> band = floors.floorEntry(total + ROUNDING);
        return band == null ? lowest : band.getValue();
    }
}
