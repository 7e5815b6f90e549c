// The body of an enum constant names the other constants without their class.
//! java 17
module enum_constant_body.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Term Term;
        whole: Term <-- "1";
        real: Term <-- "1.5";
    }
    role(run) {
        whole: .{ $whole.type = Type.INT; $whole.value = 1; }.
        real: .{ $real.type = Type.REAL; $real.value = 1.5; }.
        main: .{
            Type left = $main[1].type, right = $main[2].type;
            if (left.join(right) == Type.REAL) {
                double sum = $main[1].value; //~ bad-attribute-type
            }
        }.
    }
}
language L { slices enum_constant_body.M roles syntax < run }
