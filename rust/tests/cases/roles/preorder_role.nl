module M {
    reference syntax {
        main: Program <-- Leaf Leaf;
        early: Program <-- "early" Leaf;
        leaf: Leaf <-- "x";
    }
    role(run) {
        main: .{ $main[1].depth = 1; }.
        main[2]: .{ $main[2].depth = $main[1].result; }.
        leaf: .{ int depth = $leaf.depth; $leaf.result = depth; }.
        early: .{
            $early[1].depth = 1;
            int result = $early[1].result; //~ missing-attribute: only after the read
        }.
    }
}
language L { slices M roles syntax << run }
