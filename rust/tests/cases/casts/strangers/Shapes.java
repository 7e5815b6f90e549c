import java.util.LinkedList;
import java.util.List;

public final class Shapes {
    private Shapes() { }

    public interface Shape { }

    public interface Round { }

    static final class Circle implements Shape, Round { }

    static Shape shape = new Circle();
    static List<String> linked = new LinkedList<>();

    public static Shape shape() {
        return shape;
    }

    public static List<String> linked() {
        return linked;
    }
}
