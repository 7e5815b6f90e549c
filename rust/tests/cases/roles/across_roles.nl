module M {
    reference syntax {
        main: Program <-- Item;
        named: Item <-- "named" Leaf Leaf;
        early: Item <-- "early";
        skip: Item <-- "skip" Leaf Leaf;
        leaf: Leaf <-- "x";
    }
    role(first-pass) {
        named: @{ $named.own = 1; $named[1].given = "a"; }.
        early: .{ Object late = $early.late; }. //~ missing-attribute: role `second-pass` runs too late
        skip: .{ eval $skip[1]; }.
        leaf: .{ $leaf.seen = true; }. //~ because: role `first-pass` has not visited this node
    }
    role(second-pass) {
        named: .{ int own = $named.own; String given = $named[1].given; boolean seen = $named[2].seen; }.
        early: .{ $early.late = 1; }. //~ because: runs after `first-pass`
        skip: .{
            boolean visited = $skip[1].seen;
            boolean skipped = $skip[2].seen; //~ missing-attribute: on `skip x x`
        }.
    }
}
language L { slices M roles syntax <+ first-pass < second-pass }
