package marksheet;

import java.util.function.Predicate;

public record Rule(Predicate<Student> test, Effect effect) { }
