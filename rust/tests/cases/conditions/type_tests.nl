module M {
    imports { harness.Opaque; }
    reference syntax { main: Program <-- Value; value: Value <-- "v"; }
    role(run) {
        value: .{ $value.known = Opaque.flip() ? (Object) 1 : "a"; $value.unknown = Opaque.either(1, "a"); }.
        main: .{
            if ($main[1].known instanceof Integer) { //~ dynamic-type-check: «$main[1].known»
                int known = $main[1].known;
            } else {
                String known = $main[1].known;
            }
            Object unknown = $main[1].unknown; //~ dynamic-type-check
            if (unknown instanceof String) System.out.print(((String) unknown).trim().substring(1));
        }.
    }
}
language L { slices M roles syntax < run }
//! notes
