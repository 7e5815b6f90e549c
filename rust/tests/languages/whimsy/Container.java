package whimsy;

import java.util.List;

public interface Container {
    Object at(Object key);

    Place place(Object key);

    /** What a for loop visits: a list's items, or a record's keys. */
    List<Object> snapshot();
}
