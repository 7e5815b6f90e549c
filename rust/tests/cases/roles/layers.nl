module M {
    reference syntax { main: Program <-- Leaf Leaf; wrong: Program <-- "wrong"; leaf: Leaf <-- "x"; }
    role(types) {
        leaf: .{ $leaf.type = "int"; }.
        main: .{ int childDone = $main[1].value; }.
        wrong: .{ Object value = $wrong.value; }. //~ missing-attribute: runs too late
    }
    role(values) {
        leaf: .{ String type = $leaf.type; $leaf.value = 1; }.
        wrong: .{ $wrong.value = 1; }.
    }
}
language L { slices M roles syntax < types : values }
