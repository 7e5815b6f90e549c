module M {
    reference syntax {
        main: Program <-- Item;
        full: Item <-- "full";
        Item <-- "empty";
    }
    role(run) {
        full: .{ $full.value = new java.util.ArrayDeque<Object>(java.util.Arrays.asList(1, "text")).pop(); }.
        main: .{ int value = $main[1].value; }. //~ missing-attribute
    }
}
language L { slices M roles syntax < run }
