// A possessive quantifier gives nothing back.
//! java 17
module regex_possessive.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ if ("ab".matches(".*+b")) $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ unproven-attribute
    }
}
language L { slices regex_possessive.M roles syntax < run }
