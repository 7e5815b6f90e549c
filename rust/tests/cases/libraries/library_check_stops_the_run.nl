// A library method throws unless its condition holds, and the read comes after it.
//! java 17
module library_check_stops_the_run.M {
    reference syntax {
        main: Program <-- "print" Expr;
        num: Expr <-- /[0-9]+/;
        none: Expr <-- "void";
    }
    role(evaluation) {
        num: .{ $num.kind = "int"; $num.value = Integer.parseInt(#0.text); }.
        none: .{ $none.kind = "void"; }.
        main: .{
            String kind = $main[1].kind;
            Checks.state(kind.equals("int"), "number expected");
            int value = $main[1].value;
            System.out.println(value);
        }.
    }
}
language L { slices library_check_stops_the_run.M roles syntax < evaluation }
