module M {
    imports { harness.Opaque; java.util.function.*; }
    reference syntax {
        called: Program <-- "called";
        never: Program <-- "never";
        stored: Program <-- "stored" Leaf;
        later: Program <-- "later";
        absent: Program <-- "absent";
        leaf: Leaf <-- "x";
    }
    role(run) {
        leaf: .{ $leaf.value = 1; }.
        called: .{
            Function<String, Object> reader = $n::getValue;
            Runnable writer = () -> { $called.value = 1; };
            writer.run();
            int value = (Integer) reader.apply("value");
        }.
        never: .{
            Opaque.maybe(() -> { $never.value = 1; });
            int value = $never.value; //~ missing-attribute
        }.
        stored: .{ $stored.thunk = (Supplier<Integer>) () -> { eval $stored[1]; return $stored[1].value; }; }.
        later: .{
            Opaque.maybe(() -> { int value = $later.value; }); //~ missing-attribute
            $later.value = 1;
        }.
        absent: .{
            Opaque.maybe(() -> { int value = $absent.value; }); //~ missing-attribute: «$absent.value»
        }.
    }
}
language L { slices M roles syntax <+ run }
