// What a parent has tested holds inside the child that it then evaluates.
module M {
    reference syntax {
        sum: Program <-- "sum" Term;
        twice: Term <-- "twice" Atom "!";
        number: Atom <-- "1";
        word: Atom <-- "word";
    }
    role(check) {
        number: .{ $number.type = "int"; }.
        word: .{ $word.type = "text"; }.
        twice: .{ $twice.type = $twice[1].type; }.
    }
    role(run) {
        number: .{ $number.value = 1; }.
        word: .{ $word.value = "word"; }.
        twice: @{ int value = $twice[1].value; }.
        sum: .{ if ("int".equals($sum[1].type)) eval $sum[1]; }.
    }
}
language L { slices M roles syntax < check <+ run }
