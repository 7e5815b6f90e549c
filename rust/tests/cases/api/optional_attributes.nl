module M {
    reference syntax {
        asked: Program <-- "asked" Item;
        misspelt: Program <-- "misspelt" Item;
        filtered: Program <-- "filtered" Item;
        thrown: Program <-- "thrown" Item;
        full: Item <-- "full";
        Item <-- "empty";
    }
    role(run) {
        full: .{ $full.value = 1; }.
        asked: .{ if ($asked[1].getValues().containsKey("value")) { int value = $asked[1].value; } }.
        misspelt: .{
            if ($misspelt[1].getValues().containsKey("value")) { int value = $misspelt[1].valeu; } //~ missing-attribute
        }.
        filtered: .{
            String text = (String) $filtered[1].getOptValue("value").filter(value -> true).orElse(""); //~ bad-attribute-type
        }.
        thrown: .{
            $thrown[1].getOptValue("value").orElseThrow(() -> new IllegalStateException("" + $thrown.name)); //~ missing-attribute
        }.
    }
}
language L { slices M roles syntax < run }
