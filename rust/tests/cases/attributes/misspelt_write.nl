module Sum {
    reference syntax {
        main: Program <-- Sum;
        sum: Sum <-- Sum "+" Term;
        Sum <-- Term;
    }
    role(evaluation) {
        sum: .{
            int left = $sum[1].value; //~ missing-attribute: on `x + 1`
            int right = $sum[2].value; //~ missing-attribute: on `1 + x`
            $sum.value = left + right;
        }.
    }
}
module Terms {
    reference syntax {
        [num] Term <-- /[0-9]+/;
        [var] Term <-- /[a-z]+/;
    }
    role(evaluation) {
        [num] .{ $num.value = Integer.parseInt(#0.text); }.
        [var] .{ $var.valeu = 1; }. //~ because: sets `valeu`, not `value`
    }
}
language L { slices Sum Terms roles syntax < evaluation }
