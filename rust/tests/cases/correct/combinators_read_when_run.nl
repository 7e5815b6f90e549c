// Predicates are combined by and, or and not, and each reads its operands only when it is run.
//! java 17
module combinators_read_when_run.Main {
    imports { java.util.List; java.util.function.Predicate; }
    reference syntax {
        pick: Program <-- "pick" Test;
        both: Test <-- Test "and" Test;
        either: Test <-- Test "or" Test;
        not: Test <-- "not" Test;
        starts: Test <-- "starts" Word;
        ends: Test <-- "ends" Word;
        word: Word <-- /[A-Z]+/;
    }
    role(evaluation) {
        pick: .{
            Predicate<String> test = $pick[1].test;
            System.out.println(List.of("AB", "BA").stream().filter(item -> test.test(item)).count());
        }.
        both: .{
            Predicate<String> test = item -> ((Predicate<String>) $both[1].test).test(item) && ((Predicate<String>) $both[2].test).test(item);
            $both.test = test;
        }.
        either: .{
            Predicate<String> test = item -> ((Predicate<String>) $either[1].test).test(item) || ((Predicate<String>) $either[2].test).test(item);
            $either.test = test;
        }.
        not: .{
            Predicate<String> test = item -> !((Predicate<String>) $not[1].test).test(item);
            $not.test = test;
        }.
        starts: .{
            Predicate<String> test = item -> item.startsWith($starts[1].text);
            $starts.test = test;
        }.
        ends: .{
            Predicate<String> test = item -> item.endsWith($ends[1].text);
            $ends.test = test;
        }.
        word: .{ $word.text = #0.text; }.
    }
}
language L { slices combinators_read_when_run.Main roles syntax < evaluation }
