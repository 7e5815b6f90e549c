package relq;

import java.util.List;
import java.util.stream.Stream;

public record Schema(List<Column> columns) {
    public static final Schema EMPTY = new Schema(List.of());

    public int indexOf(String name) {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).name().equals(name)) return i;
        }
        throw new QueryException("no column " + name);
    }

    public Schema concat(Schema other) {
        return new Schema(Stream.concat(columns.stream(), other.columns.stream()).toList());
    }

    public void requireSameTypes(List<Column> given) {
        if (given.size() != columns.size()) throw new QueryException("expected " + columns.size() + " values");
        for (int i = 0; i < given.size(); i++) columns.get(i).type().require(given.get(i).type());
    }
}
