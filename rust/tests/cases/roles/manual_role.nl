module M {
    reference syntax {
        forgot: Program <-- "forgot" Leaf;
        all: Program <-- "all" Through Leaf;
        Through <-- Leaf;
        leaf: Leaf <-- "x";
    }
    role(run) {
        forgot: .{ int value = $forgot[1].value; }. //~ missing-attribute: `eval` the `Leaf` of `Program <-- "forgot" Leaf`
        all: @{ int sum = (Integer) $all[1].value + (Integer) $all[2].value; }.
        leaf: .{ $leaf.value = 1; }. //~ because: has not visited this node
    }
}
language L { slices M roles syntax <+ run }
