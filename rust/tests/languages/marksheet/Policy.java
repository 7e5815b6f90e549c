package marksheet;

import java.util.List;
import java.util.function.ToDoubleFunction;

public record Policy(ToDoubleFunction<Student> formula, List<Rule> rules, Scale scale) {
    /** Applies the rules in order. An awarded letter is final. */
    public Result grade(Student student) {
        double total = formula.applyAsDouble(student);
        for (Rule rule : rules) {
            if (!rule.test().test(student)) {
                continue;
            }
            if (rule.effect() instanceof Effect.Cap cap) {
                total = Math.min(total, cap.ceiling());
            } else if (rule.effect() instanceof Effect.Shift shift) {
                total = Math.max(0, total + shift.amount());
            } else if (rule.effect() instanceof Effect.Award award) {
                return new Result(student.name(), total, award.letter());
            }
        }
        return new Result(student.name(), total, scale.letterFor(total));
    }
}
