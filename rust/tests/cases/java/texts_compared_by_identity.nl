// Two attributes that hold token texts are compared with `==`.
//! java 17
module texts_compared_by_identity.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Type Type;
        type: Type <-- /int/;
    }
    role(run) {
        type: .{ $type.name = #0.text; }.
        main: .{
            if ($main[1].name == $main[2].name) $main.common = "same";
            String common = $main.common; //~ missing-attribute
        }.
    }
}
language L { slices texts_compared_by_identity.M roles syntax < run }
//! conditions unmet
