package cadastre;

import org.locationtech.jts.geom.Coordinate;

/** A step of a traverse. The azimuth is in radians, clockwise from north. */
public record Leg(double metres, double azimuth) {
    public double east() {
        return toMillimetre(metres * Math.sin(azimuth));
    }

    public double north() {
        return toMillimetre(metres * Math.cos(azimuth));
    }

    public Coordinate from(Coordinate start) {
        return new Coordinate(start.x + east(), start.y + north());
    }

    private static double toMillimetre(double metres) {
        return Math.round(metres * 1000) / 1000.0;
    }
}
