package logo;

/** Starts at the origin facing north; headings grow clockwise. */
public class Turtle {
    private final StringBuilder lines = new StringBuilder();
    private double x, y, heading;
    private boolean penDown = true;
    private Ink ink = Ink.BLACK;

    public double x() { return x; }
    public double y() { return y; }
    public void setPenDown(boolean penDown) { this.penDown = penDown; }
    public void setInk(Ink ink) { this.ink = ink; }
    public void turn(double degrees) { heading = (heading + degrees) % 360; }

    public void advance(double distance) {
        double angle = Math.toRadians(heading);
        moveTo(x + distance * Math.sin(angle), y + distance * Math.cos(angle));
    }

    public void moveTo(double toX, double toY) {
        if (penDown) {
            lines.append("<path d='M%s %sL%s %s' stroke='%s'/>".formatted(
                Numbers.format(x), Numbers.format(-y), Numbers.format(toX), Numbers.format(-toY), ink.css()));
        }
        x = toX;
        y = toY;
    }

    public void home() {
        moveTo(0, 0);
        heading = 0;
    }

    public String toSvg() { return "<svg>" + lines + "</svg>"; }
}
