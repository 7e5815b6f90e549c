// A production is written twice and its label stands for the last copy; the report should say so, and that it matters which copy the parser takes.
//! java 17
module production_written_twice.Main {
    reference syntax {
        top: Program <-- "show" Pair;
        pair: Pair <-- Digit "and" Digit;
        Pair <-- Digit "and" Digit;
        digit: Digit <-- /[0-9]/;
    }
    role(evaluation) {
        top: .{ int sum = $top[1].sum; }. //~ missing-attribute
        pair: .{ $pair.sum = 2; }.
    }
}
language L { slices production_written_twice.Main roles syntax < evaluation }
