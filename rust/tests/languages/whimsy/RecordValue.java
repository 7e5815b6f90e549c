package whimsy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

public final class RecordValue implements Container {
    private final Map<String, Object> fields = new LinkedHashMap<>();

    public void put(String name, Object value) { fields.put(name, value); }

    @Override
    public Object at(Object key) { return fields.get(Values.show(key)); }

    @Override
    public Place place(Object key) { return value -> put(Values.show(key), value); }

    @Override
    public List<Object> snapshot() { return new ArrayList<>(fields.keySet()); }
}
