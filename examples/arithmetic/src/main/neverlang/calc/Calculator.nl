// 2 * (3 + -4) ^ 2
language calc.Calculator {
    slices calc.Main calc.Sums calc.Products calc.Powers calc.Atoms
    roles syntax < evaluation
}

module calc.Main {
    reference syntax {
        main: Program <-- Sum;
    }

    role(evaluation) {
        main: .{
            double result = $main[1].value;
            System.out.println(result);
        }.
    }
}
