package whimsy;

import java.util.ArrayList;
import java.util.List;

public final class ListValue implements Container {
    private final List<Object> items;

    public ListValue(List<Object> items) { this.items = items; }

    @Override
    public Object at(Object key) { return items.get(index(key)); }

    @Override
    public Place place(Object key) {
        int index = index(key);
        return value -> items.set(index, value);
    }

    @Override
    public List<Object> snapshot() { return new ArrayList<>(items); }

    private int index(Object key) {
        double index = Values.number(key);
        if (index != Math.rint(index) || index < 0 || index >= items.size()) {
            throw new ScriptError("no item at " + Values.show(key));
        }
        return (int) index;
    }
}
