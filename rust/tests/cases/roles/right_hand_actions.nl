module M {
    reference syntax {
        main: Program <-- First Second;
        soon: Program <-- "soon" First First;
        first: First <-- "a";
        second: Second <-- "b";
    }
    role(run) {
        first: .{ $first.name = "a"; }.
        main[1]: .{ $main[2].owner = $main[1].name; }.
        second: .{ String owner = $second.owner; }.
        soon[1]: .{ String name = $soon[2].name; }. //~ missing-attribute
    }
}
language L { slices M roles syntax < run }
