/** Too large to follow: it is recursive, and reads more fields than a condition lists. */
public class Shape {
    static int a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z;
    private int sides;

    public Shape(String text) {
        sides = text.length();
    }

    public int corners() {
        return sides == 0 ? 0 : 1 + new Shape("x".repeat(sides - 1)).corners();
    }

    public static void check(Shape shape) {
        int limit = a + b + c + d + e + f + g + h + i + j + k + l + m
            + n + o + p + q + r + s + t + u + v + w + x + y + z;
        if (shape.corners() < limit) {
            throw new IllegalArgumentException("too few corners");
        }
    }
}
