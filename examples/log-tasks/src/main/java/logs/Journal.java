package logs;

import java.util.List;

public final class Journal {
    public void record(String task, List<String> steps, List<String> losses) {
        System.out.println(task + " would " + String.join(", then ", steps));
        losses.forEach(file -> System.out.println("  and " + file + " would be gone"));
    }
}
