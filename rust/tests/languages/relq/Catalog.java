package relq;

import java.util.*;
import java.util.stream.Collectors;

public class Catalog {
    private final Map<String, Table> tables = new HashMap<>();
    private final StringBuilder out = new StringBuilder();

    public void create(String name, Schema schema) {
        if (tables.containsKey(name)) throw new QueryException("table " + name + " exists");
        tables.put(name, new Table(schema, new ArrayList<>()));
    }

    public Table table(String name) {
        Table table = tables.get(name);
        if (table == null) throw new QueryException("no table " + name);
        return table;
    }

    public void print(Schema schema, List<Row> rows) {
        out.append(schema.columns().stream().map(Column::name).collect(Collectors.joining(", "))).append('\n');
        for (Row row : rows) out.append(row.cells()).append('\n');
    }

    public String printed() { return out.toString(); }
}
