// An action calls the project's own iterator through the interface, and catches what it throws.
//! java 17
module own_iterator_throws.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ try { $term.value = Input.numbers.next(); } catch (Input.End end) { } }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute
    }
}
language L { slices own_iterator_throws.M roles syntax < run }
