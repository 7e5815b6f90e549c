package cadastre;

import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

public enum Overlay {
    UNION(OverlayNG.UNION), DIFFERENCE(OverlayNG.DIFFERENCE), INTERSECTION(OverlayNG.INTERSECTION);

    private final int code;

    Overlay(int code) {
        this.code = code;
    }

    public Geometry apply(Geometry left, Geometry right) {
        Geometry result = OverlayNGRobust.overlay(left, right, code);
        if (Geometry.TYPENAME_GEOMETRYCOLLECTION.equals(result.getGeometryType())) {
            throw new SurveyException("the result mixes figures of different dimensions");
        }
        return result;
    }
}
