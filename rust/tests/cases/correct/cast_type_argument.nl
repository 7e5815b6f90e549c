// A cell is taken from a map whose type arguments appear only in a cast, so javac emits no cast of the element.
//! java 17
module cast_type_argument.M {
    imports { java.util.Map; }
    reference syntax {
        prog:   Program <-- Place;
        whole:  Place <-- "it";
        member: Place <-- "it" "." "x";
    }
    role(run) {
        prog: .{
            Cell cell = $prog[1].cell;
            $prog.output = cell.value;
        }.
        whole: .{ $whole.cell = Cell.ROOT; }.
        member: .{ $member.cell = ((Map<String, Cell>) Cell.ROOT.value).get("x"); }.
    }
}
language L { slices cast_type_argument.M roles syntax < run }
