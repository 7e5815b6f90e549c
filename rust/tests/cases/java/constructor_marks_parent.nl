// A constructor assigns a field of another instance of its class.
//! java 17
module constructor_marks_parent.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ new Scope(Scope.GLOBAL); if (Scope.GLOBAL.isLeaf) $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute
    }
}
language L { slices constructor_marks_parent.M roles syntax < run }
