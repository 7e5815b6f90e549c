module M {
    imports { harness.Opaque; }
    reference syntax {
        main: Program <-- "one" Outer;
        pair: Program <-- "pair" Pair;
        outer: Outer <-- "(" Inner ")";
        Inner <-- Leaf;
        Pair <-- Leaf Leaf; //~ because: has no action
        leaf: Leaf <-- "x";
    }
    role(run) {
        leaf: .{ $leaf.value = 1; $leaf.shadowed = "text"; }.
        outer: .{
            int own = $outer.value;
            $outer.shadowed = 2;
            if (Opaque.flip()) $outer.either = 1; else $outer[1].either = 2;
        }.
        main: .{ int sum = (Integer) $main[1].value + (Integer) $main[1].shadowed + (Integer) $main[1].either; }.
        pair: .{ int value = $pair[1].value; }. //~ missing-attribute: on `pair x x`
    }
}
language L { slices M roles syntax < run }
