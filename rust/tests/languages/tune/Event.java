package tune;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

public record Event(Beats start, Beats length, int key, int velocity, int program) {
    public Event delayed(Beats by) { return new Event(start.plus(by), length, key, velocity, program); }

    public static List<Event> merge(List<Event> a, List<Event> b) {
        List<Event> all = new ArrayList<>(a);
        all.addAll(b);
        all.sort(Comparator.comparing(Event::start));
        return all;
    }
}
