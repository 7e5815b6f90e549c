// A helper's answer is one condition, however many tests it makes. Tests that guard writes of their own may cover all cases.
module M {
    reference syntax {
        show: Program <-- "show" Check;
        sign: Program <-- "sign" Number;
        check: Check <-- Number "~" Number;
        one: Number <-- "one";
        two: Number <-- "two";
    }
    role(run) {
        one: .{ $one.value = 1.0; }.
        two: .{ $two.value = 2.0; }.
        check: .{ if (Numbers.areClose($check[1].value, $check[2].value)) $check.line = "close"; }.
        show: .{ String line = $show[1].line; }. //~ missing-attribute
        sign: .{
            Numbers.classify($sign, $sign[1].value);
            int sign = $sign.sign; //~ unproven-attribute
        }.
    }
}
language L { slices M roles syntax < run }
