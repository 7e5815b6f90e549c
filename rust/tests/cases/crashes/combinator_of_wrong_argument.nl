// One of three lazy predicate combinators is declared over the wrong argument type.
//! java 17
module combinator_of_wrong_argument.Main {
    imports { java.util.function.Predicate; java.util.stream.Stream; }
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
            Predicate<String> test = $pick[1].test; Stream.of("AB", "BA").filter(item -> test.test(item)).count(); //~ bad-attribute-type
        }.
        both: .{
            Predicate<Integer> test = item -> ((Predicate<String>) $both[1].test).test("" + item) && ((Predicate<String>) $both[2].test).test("" + item);
            $both.test = test;
        }.
        either: .{
            Predicate<String> test = item -> ((Predicate<String>) $either[1].test).test(item) || ((Predicate<String>) $either[2].test).test(item); //~ bad-attribute-type //~ bad-attribute-type
            $either.test = test;
        }.
        not: .{
            Predicate<String> test = item -> !((Predicate<String>) $not[1].test).test(item); //~ bad-attribute-type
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
language L { slices combinator_of_wrong_argument.Main roles syntax < evaluation }
