bundle numbers.Numbers {
    slices numbers.Literals numbers.Addition numbers.Multiplication
}

module numbers.Literals {
    reference syntax {
        integer: Number <-- /[0-9]+/;
        real: Number <-- /[0-9]+\.[0-9]+/;
    }

    role(evaluation) {
        integer: .{ $integer.value = Integer.parseInt(#0.text); }.
        real: .{ $real.value = Double.parseDouble(#0.text); }.
    }
}

module numbers.Addition {
    reference syntax {
        add: Sum <-- Sum "+" Product;
        Sum <-- Product;
    }

    role(evaluation) {
        when (% $add[1].value instanceof Integer && $add[2].value instanceof Integer %)
        add: .{ $add.value = (int) $add[1].value + (int) $add[2].value; }.

        when (% $add[1].value instanceof Double || $add[2].value instanceof Double %)
        add: .{
            Number left = $add[1].value, right = $add[2].value;
            $add.value = left.doubleValue() + right.doubleValue();
        }.
    }
}

module numbers.Multiplication {
    reference syntax {
        mul: Product <-- Product "*" Operand;
        Product <-- Operand;
    }

    role(evaluation) {
        when (% $mul[1].value instanceof Integer && $mul[2].value instanceof Integer %)
        mul: .{ $mul.value = (int) $mul[1].value * (int) $mul[2].value; }.

        mul: .{
            Number left = $mul[1].value, right = $mul[2].value;
            $mul.value = left.doubleValue() * right.doubleValue();
        }.
    }
}
