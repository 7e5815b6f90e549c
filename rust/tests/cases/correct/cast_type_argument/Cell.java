package cast_type_argument;

import java.util.HashMap;
import java.util.Map;

public class Cell {
    public static final Cell ROOT = new Cell(new HashMap<>(Map.of("x", new Cell(1))));
    public Object value;

    public Cell(Object value) { this.value = value; }
}
