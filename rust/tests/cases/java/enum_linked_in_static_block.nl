// A static block links one enum constant to a later one.
//! java 17
module enum_linked_in_static_block.M {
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
            Type type = $main[1].type;
            if (type.widensTo != null) {
                double widened = $main[1].value; //~ bad-attribute-type
            }
        }.
    }
}
language L { slices enum_linked_in_static_block.M roles syntax < run }
