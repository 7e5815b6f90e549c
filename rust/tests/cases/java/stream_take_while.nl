// A stream evaluates children until one gives zero, so the last may never run.
//! java 17
module stream_take_while.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- First Second;
        first: First <-- "a";
        second: Second <-- "b";
    }
    role(run) {
        first: .{ $first.value = 0; }.
        second: .{ $second.value = 1; }.
        main: .{
            Stream.of($main[1], $main[2]).map(child -> { $ctx.eval(child); return child.<Integer>getValue("value"); })
                .takeWhile(value -> value != 0).forEach(System.out::println);
            int last = $main[2].value; //~ missing-attribute
        }.
    }
}
language L { slices stream_take_while.M roles syntax <+ run }
