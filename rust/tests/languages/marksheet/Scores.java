package marksheet;

import java.util.Comparator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/** A score is a share of full marks. */
public final class Scores {
    private Scores() { }

    public static ToDoubleFunction<Student> best(Assessment assessment, int kept) {
        if (kept > assessment.count()) {
            throw new PolicyException(assessment.name() + " has only " + assessment.count() + " marks");
        }
        return student -> student.marksIn(assessment).stream()
            .filter(mark -> mark.status() != Mark.Status.EXCUSED)
            .sorted(Comparator.comparingDouble(Mark::credit).reversed())
            .limit(kept)
            .mapToDouble(mark -> mark.credit() / assessment.maximum())
            .average()
            .orElse(0);
    }

    public static ToDoubleFunction<Student> scaled(ToDoubleFunction<Student> score, double weight) {
        return student -> weight * score.applyAsDouble(student);
    }

    public static ToDoubleFunction<Student> combined(
            ToDoubleFunction<Student> left, ToDoubleFunction<Student> right, DoubleBinaryOperator operator) {
        return student -> operator.applyAsDouble(left.applyAsDouble(student), right.applyAsDouble(student));
    }
}
