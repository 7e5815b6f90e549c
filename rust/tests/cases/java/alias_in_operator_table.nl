// An operator is entered in a table again under a second name.
//! java 17
module alias_in_operator_table.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ $term.value = "text"; }.
        main: .{ Object value = $main[1].value; Operators.TABLE.get("neg").apply(value); }. //~ bad-attribute-type
    }
}
language L { slices alias_in_operator_table.M roles syntax < run }
