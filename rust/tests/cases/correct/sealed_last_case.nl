// Records of a sealed type are built in attributes, and a recursive helper casts to the one case that its tests have left.
//! java 17
module sealed_last_case.M {
    reference syntax {
        prog: Program <-- Term;
        neg:  Term <-- "-" Term;
        num:  Term <-- /[0-9]+/;
    }
    role(build) {
        prog: .{ $prog.output = Tree.value($prog[1].tree); }.
        neg: .{ $neg.tree = new Tree.Neg($neg[1].tree); }.
        num: .{ $num.tree = new Tree.Num(#0.text.length()); }.
    }
}
language L { slices sealed_last_case.M roles syntax < build }
