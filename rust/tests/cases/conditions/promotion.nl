// After promotion the two operands agree, and only that makes the guards complete.
module M {
    reference syntax { main: Program <-- Expr; add: Expr <-- Expr "+" Expr; int: Expr <-- "1"; real: Expr <-- "1.0"; }
    role(promote) {
        when (% $add[1].type == int.class && $add[2].type == double.class %)
        add: .{ $add[1].value = (double) (Integer) $add[1].value; $add[1].type = double.class; }.
        when (% $add[1].type == double.class && $add[2].type == int.class %)
        add: .{ $add[2].value = (double) (Integer) $add[2].value; $add[2].type = double.class; }.
    }
    role(run) {
        int: .{ $int.type = int.class; $int.value = 1; }.
        real: .{ $real.type = double.class; $real.value = 1.0; }.
        when (% $add[1].type == int.class && $add[2].type == int.class %)
        add: .{ $add.value = (Integer) $add[1].value + (Integer) $add[2].value; $add.type = int.class; }.
        when (% $add[1].type == double.class && $add[2].type == double.class %)
        add: .{ $add.value = (Double) $add[1].value + (Double) $add[2].value; $add.type = double.class; }.
        main: .{ Number value = $main[1].value; }.
    }
}
language L { slices M roles syntax < promote : run }
