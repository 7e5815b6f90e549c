// Two constant records differ only in a `double`.
//! java 17
module records_of_doubles.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ if (Unit.METRE.equals(Unit.KILOMETRE)) $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ unproven-attribute: a computation on constants
    }
}
language L { slices records_of_doubles.M roles syntax < run }
