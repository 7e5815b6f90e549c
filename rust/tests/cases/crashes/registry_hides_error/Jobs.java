package registry_hides_error;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

public class Jobs {
    private final Map<String, Map<String, String>> jobs = new HashMap<>();

    public Map<String, String> create(String name) {
        if (jobs.containsKey(name)) throw new IllegalArgumentException("duplicate job " + name);
        return jobs.computeIfAbsent(name, key -> new TreeMap<>());
    }

    public Map<String, String> get(String name) {
        Map<String, String> job = jobs.get(name);
        if (job == null) throw new IllegalArgumentException("unknown job " + name);
        return job;
    }
}
