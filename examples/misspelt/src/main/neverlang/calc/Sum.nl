// This language is wrong on purpose: see Variable.nl.
language calc.Calc {
    slices calc.Sum calc.Variable
    roles syntax < evaluation
}

module calc.Sum {
    reference syntax {
        Program <-- Sum;
        sum: Sum <-- Sum "+" Term;
        first: Sum <-- /[0-9]+/;
    }

    role(evaluation) {
        first: .{ $first.value = Integer.parseInt(#0.text); }.
        sum: .{
            int left = $sum[1].value;
            int right = $sum[2].value;
            $sum.value = left + right;
        }.
    }
}
