module M {
    reference syntax { main: Program <-- "x"; }
    role(evaluation) { main: .{ Object value = $main.value; }. }
}
language L { slices M roles syntax < evalaution } //~ idle-role: did you mean `evaluation`?
