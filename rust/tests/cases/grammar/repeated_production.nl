module M {
    reference syntax {
        main: Program <-- Item;
        item: Item <-- "x"; //~ because: `value`
        Item <-- "x";
    }
    role(evaluation) {
        main: .{ int value = $main[1].value; }. //~ missing-attribute
        item: .{ $item.value = 1; }.
    }
}
language L { slices M roles syntax < evaluation }
