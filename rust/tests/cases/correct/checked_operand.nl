// An action tests a value's class only to reject a wrong program with the language's own message.
//! java 17
module checked_operand.M {
    reference syntax {
        take: Program <-- "take" Literal;
        num:  Literal <-- /[0-9]/;
        str:  Literal <-- /'[a-z]*'/;
    }
    role(run) {
        take: .{
            Object limit = $take[1].value;
            if (!(limit instanceof Long)) throw new IllegalArgumentException("take needs a number");
            $take.output = (Long) limit + 1;
        }.
        num: .{ $num.value = Long.valueOf(#0.text); }.
        str: .{ $str.value = #0.text; }.
    }
}
language L { slices checked_operand.M roles syntax < run }
