package cadastre;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

public class Register {
    private final Map<String, Coordinate> markers = new HashMap<>();
    private final Map<String, Geometry> parcels = new HashMap<>();

    public void fix(String name, Coordinate position) {
        add(markers, name, position);
    }

    public void enter(String name, Geometry parcel) {
        add(parcels, name, parcel);
    }

    public Coordinate marker(String name) {
        return find(markers, name, "marker");
    }

    public Geometry parcel(String name) {
        return find(parcels, name, "parcel");
    }

    private static <T> void add(Map<String, T> table, String name, T entry) {
        if (table.putIfAbsent(name, entry) != null) {
            throw new SurveyException(name + " is registered already");
        }
    }

    private static <T> T find(Map<String, T> table, String name, String kind) {
        return Optional.ofNullable(table.get(name)).orElseThrow(() -> new SurveyException("no " + kind + " " + name));
    }
}
