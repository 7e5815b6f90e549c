package nested_content_cast;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Catalog {
    private final Map<String, List<Row>> tables = new HashMap<>();

    public void define(String name, List<Row> rows) { tables.put(name, rows); }

    public List<Row> rows(String name) { return tables.get(name); }
}
