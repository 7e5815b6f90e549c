// A static block adds to an `EnumSet` before it becomes a constant.
//! java 17
module enum_set_built_in_steps.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ if (Type.ORDERED.contains(Type.INT)) $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ unproven-attribute
    }
}
language L { slices enum_set_built_in_steps.M roles syntax < run }
