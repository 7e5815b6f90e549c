import java.util.ArrayList;
import java.util.Collection;

public final class Row<E> extends ArrayList<E> {
    public static Row<Object> of(Collection<?> all, boolean mayShare) {
        if (mayShare && all instanceof Row) return (Row<Object>) all;
        Row<Object> row = new Row<>();
        row.addAll(all);
        return row;
    }
}
