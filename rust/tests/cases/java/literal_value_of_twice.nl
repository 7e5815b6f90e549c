// A token is tried with `Boolean.valueOf` and then with `Integer.valueOf`.
//! java 17
module literal_value_of_twice.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term;
        term: Term <-- /[a-z0-9]+/;
    }
    role(run) {
        term: .{
            if (Boolean.valueOf(#0.text)) $term.value = 1;
            else try { $term.value = Integer.valueOf(#0.text); } catch (NumberFormatException other) { }
        }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute
    }
}
language L { slices literal_value_of_twice.M roles syntax < run }
