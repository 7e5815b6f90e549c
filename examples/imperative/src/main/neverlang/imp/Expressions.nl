// The casts in `execution` are safe only because `types` has rejected every program in which they would fail.
module imp.Operators {
    reference syntax {
        less: Comparison <-- Sum "<" Sum;
        plain: Comparison <-- Sum;
        add: Sum <-- Sum "+" Atom;
        atom: Sum <-- Atom;
    }

    role(scopes) {
        less: .{ Scope.handDown($ctx); }.
        plain: .{ Scope.handDown($ctx); }.
        add: .{ Scope.handDown($ctx); }.
        atom: .{ Scope.handDown($ctx); }.
    }

    role(types) {
        less: .{
            Type.INT.expect($less[1], $less[2]);
            $less.type = Type.BOOL;
        }.
        add: .{
            Type.INT.expect($add[1], $add[2]);
            $add.type = Type.INT;
        }.
    }

    role(execution) {
        less: @{ $less.value = (int) $less[1].value < (int) $less[2].value; }.
        add: @{ $add.value = (int) $add[1].value + (int) $add[2].value; }.
    }
}

module imp.Conditional {
    reference syntax {
        ternary: Expr <-- Comparison "?" Expr ":" Expr;
        plain: Expr <-- Comparison;
    }

    role(scopes) {
        ternary: .{ Scope.handDown($ctx); }.
        plain: .{ Scope.handDown($ctx); }.
    }

    role(types) {
        ternary: .{
            Type.BOOL.expect($ternary[1]);
            Type.INT.expect($ternary[2], $ternary[3]);
            $ternary.type = Type.INT;
        }.
    }

    role(execution) {
        ternary: .{
            if ($ternary[1]:value) {
                $ternary.value = $ternary[2]:value;
            } else {
                $ternary.value = $ternary[3]:value;
            }
        }.
    }
}

module imp.Literals {
    reference syntax {
        number: Atom <-- /[0-9]+/;
        truth: Atom <-- /true|false/;
        group: Atom <-- "(" Expr ")";
    }

    role(scopes) {
        group: .{ Scope.handDown($ctx); }.
    }

    role(types) {
        number: .{ $number.type = Type.INT; }.
        truth: .{ $truth.type = Type.BOOL; }.
    }

    role(execution) {
        number: .{ $number.value = Integer.parseInt(#0.text); }.
        truth: .{ $truth.value = Boolean.parseBoolean(#0.text); }.
    }
}
