module functions.Expressions {
    reference syntax {
        less: Expr <-- Sum "<" Sum;
        Expr <-- Sum;
        operation: Sum <-- Term /[-+*]/ Sum;
        Sum <-- Term;
        number: Term <-- /[0-9]+/;
        variable: Term <-- /[a-z]+/;
        Term <-- "(" Expr ")";
    }
    role(types) {
        less: .{ $less.type = Type.ofOperation(Type.INT, $less[1].type, $less[2].type, Type.BOOL); }.
        operation: .{ $operation.type = Type.ofOperation(Type.INT, $operation[1].type, $operation[2].type, Type.INT); }.
        number: .{ $number.type = Type.INT; }.
        variable: .{ $variable.type = Type.INT; }.
    }
    role(evaluation) {
        less: .{
            eval $less[1];
            int left = $less[1].value;
            eval $less[2];
            int right = $less[2].value;
            $less.value = left < right;
        }.
        operation: .{
            eval $operation[1];
            int left = $operation[1].value;
            eval $operation[2];
            int right = $operation[2].value;
            switch (#0.text) {
                case "+" -> $operation.value = left + right;
                case "-" -> $operation.value = left - right;
                case "*" -> $operation.value = left * right;
            }
        }.
        number: .{ $number.value = Integer.parseInt(#0.text); }.
        variable: .{ $variable.value = $$Machine.variable(#0.text); }.
    }
}
