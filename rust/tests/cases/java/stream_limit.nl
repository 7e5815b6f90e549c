// `limit` stops the stages before it too.
//! java 17
module stream_limit.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- First Second;
        first: First <-- "a";
        second: Second <-- "b";
    }
    role(run) {
        first: .{ $first.value = 1; }.
        main: .{ List<Integer> values = Stream.of($main[1], $main[2]).map(child -> child.<Integer>getValue("value")).limit(1).toList(); }. //~ unproven-attribute
    }
}
language L { slices stream_limit.M roles syntax < run }
