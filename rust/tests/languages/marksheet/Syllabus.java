package marksheet;

import java.util.LinkedHashMap;
import java.util.Map;

public class Syllabus {
    private final Map<String, Assessment> assessments = new LinkedHashMap<>();

    public static int count(double figure) {
        if (figure < 1 || figure != Math.rint(figure)) {
            throw new PolicyException(figure + " is not a count");
        }
        return (int) figure;
    }

    public void add(Assessment assessment) {
        if (assessments.putIfAbsent(assessment.name(), assessment) != null) {
            throw new PolicyException(assessment.name() + " is listed twice");
        }
    }

    public Assessment get(String name) {
        Assessment assessment = assessments.get(name);
        if (assessment == null) {
            throw new PolicyException(name + " is none of " + assessments.keySet());
        }
        return assessment;
    }
}
