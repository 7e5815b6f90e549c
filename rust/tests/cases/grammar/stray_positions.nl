module M {
    reference syntax {
        Program <-- "first" Item;
        Program <-- "second" Item;
        Program <-- "third" Item;
        Item <-- "x";
    }
    role(run) {
        2 .{ int size = $1.size; }. //~ stray-position: write `$3`
        4 .{ String size = $1.size; }. //~ stray-position //~ bad-attribute-type
        6 .{ $6.size = 1; }.
    }
}
language L { slices M roles syntax < run }
