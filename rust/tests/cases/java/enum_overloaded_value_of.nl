// An enum has a `valueOf` of its own that takes a character.
//! java 17
module enum_overloaded_value_of.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- /[-+]/;
    }
    role(run) {
        term: .{ if (Op.valueOf(#0.text.charAt(0)) == Op.ADD) $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute
    }
}
language L { slices enum_overloaded_value_of.M roles syntax < run }
