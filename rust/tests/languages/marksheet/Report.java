package marksheet;

import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

@FunctionalInterface
public interface Report {
    Report ROSTER = results -> results.stream().map(Result::toString).collect(Collectors.joining(", "));

    Report DISTRIBUTION = results -> results.stream()
        .collect(Collectors.groupingBy(Result::letter, TreeMap::new, Collectors.counting()))
        .toString();

    Report AVERAGE = results -> Math.round(100 * results.stream().mapToDouble(Result::total).average().orElse(0)) + "%";

    String render(List<Result> results);

    static Report top(int count) {
        return results -> ROSTER.render(
            results.stream().sorted(Comparator.comparingDouble(Result::total).reversed()).limit(count).toList());
    }
}
