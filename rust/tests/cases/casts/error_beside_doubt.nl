module M {
    imports { harness.Opaque; }
    reference syntax {
        main: Program <-- Item;
        full: Item <-- "full";
        Item <-- "empty";
    }
    role(run) {
        full: .{ $full.value = Opaque.either(1, "text"); }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute //~ unproven-attribute: may fail to be cast
    }
}
language L { slices M roles syntax < run }
