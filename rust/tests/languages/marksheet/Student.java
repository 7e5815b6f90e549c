package marksheet;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

public record Student(String name, Set<String> flags, Map<Assessment, List<Mark>> marks) {
    public List<Mark> marksIn(Assessment assessment) {
        return marks.getOrDefault(assessment, Collections.nCopies(assessment.count(), Mark.ABSENT));
    }

    public boolean missed(Assessment assessment) {
        return marksIn(assessment).contains(Mark.ABSENT);
    }
}
