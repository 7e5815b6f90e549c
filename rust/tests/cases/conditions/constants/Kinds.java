public final class Kinds {
    private Kinds() { }

    public enum Kind {
        NUMBER(false), WORD(true);

        public final boolean isText;

        Kind(boolean isText) {
            this.isText = isText;
        }
    }

    public sealed interface Shape permits Dot, Square { }

    public record Dot() implements Shape { }

    public record Square() implements Shape { }

    public static Shape shape(boolean isDot) {
        return isDot ? new Dot() : new Square();
    }

    public static void visit(Shape shape, Runnable onDot, Runnable onSquare) {
        if (shape instanceof Dot) {
            onDot.run();
        } else if (shape instanceof Square) {
            onSquare.run();
        }
    }

    public static String name(String stem) {
        return stem + "ue";
    }

    public static void expect(Kind wanted, Kind actual) {
        if (wanted != actual) {
            throw new IllegalArgumentException(actual.name());
        }
    }
}
