package flows;

import java.util.List;

public record Outcome(String title, String status, List<String> trace) {
    public String describe() { return title + ": " + status + " " + trace; }
}
