// The end of a recursion forgets an attribute that the other productions only pass on. A check of something else that
// it writes has no sound alternative to let through.
module M {
    reference syntax {
        right: Program <-- "right" Right;
        left: Program <-- "left" Left;
        tree: Program <-- "tree" Tree;
        safe: Program <-- "safe" Safe;
        moreRight: Right <-- "a" Right;
        endRight: Right <-- "end"; //~ because: does not set `text`
        moreLeft: Left <-- Left "b";
        endLeft: Left <-- "start"; //~ because: does not set `depth`
        pair: Tree <-- "(" Tree Tree ")";
        leaf: Tree <-- "leaf"; //~ because: does not set `leaves`
        moreSafe: Safe <-- "c" Safe;
        endSafe: Safe <-- "end";
    }
    role(measure) {
        moreRight: .{ $moreRight.weight = (double) $moreRight[1].weight + 1; }.
        endRight: .{ $endRight.weight = 0.0; }.
        moreLeft: .{ $moreLeft.weight = (double) $moreLeft[1].weight + 1; }.
        endLeft: .{ $endLeft.weight = 0.0; }.
        pair: .{ $pair.weight = (double) $pair[1].weight + (double) $pair[2].weight; }.
        leaf: .{ $leaf.weight = 1.0; }.
        moreSafe: .{ $moreSafe.weight = (double) $moreSafe[1].weight + 1; }.
        endSafe: .{ $endSafe.weight = 0.0; }.
        right: .{ if ((double) $right[1].weight > 100) throw new IllegalStateException("too long"); }.
        left: .{ if ((double) $left[1].weight > 100) throw new IllegalStateException("too long"); }.
        tree: .{ if ((double) $tree[1].weight > 100) throw new IllegalStateException("too large"); }.
        safe: .{ if ((double) $safe[1].weight < 1) throw new IllegalStateException("empty"); }.
    }
    role(print) {
        moreRight: .{ $moreRight.text = "a" + $moreRight[1].text; }. //~ missing-attribute
        right: .{ System.out.println("" + $right[1].text); }. //~ missing-attribute
        moreLeft: .{ $moreLeft.depth = (int) $moreLeft[1].depth + 1; }. //~ missing-attribute
        left: .{ int depth = $left[1].depth; }. //~ missing-attribute
        pair: .{ $pair.leaves = (int) $pair[1].leaves * 2; }. //~ missing-attribute
        tree: .{ System.out.println("" + $tree[1].leaves); }. //~ missing-attribute
        // Here the longer list is a sound alternative, and the check does keep the other out.
        moreSafe: .{ $moreSafe.first = "c"; }.
        safe: .{ String first = $safe[1].first; }. //~ unproven-attribute
    }
}
language L { slices M roles syntax < measure < print }
