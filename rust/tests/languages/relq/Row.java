package relq;

import java.util.ArrayList;
import java.util.List;

public record Row(List<Object> cells) {
    public static final Row EMPTY = new Row(List.of());

    public Object get(int slot) { return cells.get(slot); }

    public Row with(Object cell) {
        List<Object> longer = new ArrayList<>(cells);
        longer.add(cell);
        return new Row(longer);
    }

    public static List<Row> product(List<Row> left, List<Row> right) {
        List<Row> result = new ArrayList<>();
        for (Row l : left) {
            for (Row r : right) {
                List<Object> cells = new ArrayList<>(l.cells);
                cells.addAll(r.cells);
                result.add(new Row(cells));
            }
        }
        return result;
    }
}
