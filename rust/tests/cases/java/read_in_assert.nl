// An `assert` reads an attribute that nothing writes, which fails wherever assertions are on.
//! java 17
module read_in_assert.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ $term.value = 1; }.
        main: .{ assert $main[1].type != null; }. //~ missing-attribute
    }
}
language L { slices read_in_assert.M roles syntax < run }
//! conditions unmet
