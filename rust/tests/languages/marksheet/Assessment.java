package marksheet;

import java.util.List;

public record Assessment(String name, int count, double maximum) {
    public Assessment {
        if (maximum <= 0) {
            throw new PolicyException(name + " is worth no points");
        }
    }

    public void validate(List<Mark> marks) {
        if (marks.size() != count) {
            throw new PolicyException("%s has %d marks, not %d".formatted(name, count, marks.size()));
        }
        if (marks.stream().anyMatch(mark -> mark.points() > maximum)) {
            throw new PolicyException(name + " is out of " + maximum);
        }
    }
}
