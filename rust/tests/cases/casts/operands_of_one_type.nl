// The class of the left operand decides the cast of the right one, and the type checker has made both alike.
module M {
    reference syntax {
        compare: Program <-- Variable "=" Literal;
        variable: Variable <-- /[a-z]/;
        text: Literal <-- "'a'";
        number: Literal <-- "1";
    }
    role(check) {
        variable: .{ $variable.isText = #0.text.equals("s"); }.
        text: .{ $text.isText = true; }.
        number: .{ $number.isText = false; }.
        compare: .{
            boolean left = $compare[1].isText, right = $compare[2].isText;
            if (left ? !right : right) throw new IllegalArgumentException();
        }.
    }
    role(run) {
        variable: .{ $variable.value = Memory.load(#0.text); }.
        text: .{ $text.value = "a"; }.
        number: .{ $number.value = 1.0; }.
        compare: .{
            Object left = $compare[1].value;
            Object right = $compare[2].value; //~ unproven-attribute
            if (left instanceof Double) { double number = (Double) right; }
        }.
    }
}
language L { slices M roles syntax < check < run }
