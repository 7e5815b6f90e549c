// A production with one nonterminal needs no action: a read of `value` goes on to the only child.
module calc.Sums {
    reference syntax {
        add: Sum <-- Sum "+" Product;
        sub: Sum <-- Sum "-" Product;
        Sum <-- Product;
    }

    role(evaluation) {
        add: .{ $add.value = (double) $add[1].value + (double) $add[2].value; }.
        sub: .{ $sub.value = (double) $sub[1].value - (double) $sub[2].value; }.
    }
}

module calc.Products {
    reference syntax {
        mul: Product <-- Product "*" Power;
        div: Product <-- Product "/" Power;
        Product <-- Power;
    }

    role(evaluation) {
        mul: .{ $mul.value = (double) $mul[1].value * (double) $mul[2].value; }.
        div: .{
            double divisor = $div[2].value;
            if (divisor == 0) throw new ArithmeticException("division by zero");
            $div.value = (double) $div[1].value / divisor;
        }.
    }
}

module calc.Powers {
    reference syntax {
        pow: Power <-- Atom "^" Power;
        Power <-- Atom;
    }

    role(evaluation) {
        pow: .{ $pow.value = Math.pow($pow[1].value, $pow[2].value); }.
    }
}
