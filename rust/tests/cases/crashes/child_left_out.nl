// A production gives an attribute to one child and not to the other. A check further up cannot make up for that.
module M {
    reference syntax {
        main: Program <-- Expr;
        pair: Expr <-- "(" Expr Expr ")"; //~ because: without setting `scope`
        leaf: Expr <-- "leaf";
    }
    role(measure) {
        leaf: .{ $leaf.weight = 1.0; }.
        pair: .{ $pair.weight = (double) $pair[1].weight + (double) $pair[2].weight; }.
        main: .{ if ((double) $main[1].weight > 100) throw new IllegalStateException("too large"); }.
    }
    role(run) {
        main: .{ $main[1].scope = "top"; eval $main[1]; }.
        pair: .{ $pair[1].scope = "inner"; eval $pair[1]; eval $pair[2]; }.
        leaf: .{ String scope = $leaf.scope; }. //~ missing-attribute
    }
}
language L { slices M roles syntax < measure <+ run }
