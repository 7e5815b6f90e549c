// One action is lifted once for productions that differ only in their terminals, unless it looks at those.
module Plus {
    reference syntax {
        main: Program <-- Sum;
        sum: Sum <-- Term "+" Term;
        term: Term <-- "x";
    }
    role(run) {
        term: .{ $term.value = 1; }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute: on `x - x`
    }
}
module Minus {
    reference syntax { Program <-- "minus" Sum; Sum <-- Term "-" Term; }
}
module Adding {
    reference syntax { Program <-- Sum; sum: Sum <-- Term "+" Term; }
    role(run) {
        sum: .{ if (#0.text.equals("+")) $sum.value = $sum[1].value; }.
    }
}
slice AddPlus { concrete syntax from Plus module Plus with role run module Adding with role run }
slice AddMinus { concrete syntax from Minus module Adding with role run }
language L { slices AddPlus AddMinus roles syntax < run }
