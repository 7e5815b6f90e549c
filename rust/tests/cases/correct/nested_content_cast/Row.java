package nested_content_cast;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

public record Row(Map<String, Object> cells) {
    public static Row of(List<String> columns, List<Object> values) {
        if (columns.size() != values.size()) throw new IllegalArgumentException("wrong number of values");
        Map<String, Object> cells = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) cells.put(columns.get(i), values.get(i));
        return new Row(cells);
    }
}
