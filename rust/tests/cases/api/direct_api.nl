module M {
    reference syntax {
        main: Program <-- Pair "," Leaf;
        each: Program <-- "each" Leaf Leaf;
        stream: Program <-- "stream" Leaf Leaf;
        wrong: Program <-- "wrong" Leaf Leaf;
        deep: Program <-- "deep" Pair;
        far: Program <-- "far" Leaf;
        Pair <-- Leaf Leaf;
        leaf: Leaf <-- "x";
    }
    role(run) {
        leaf: .{ $n.setValue("value", 1); }.
        main: .{
            $ctx.eval($n.ntchild(0));
            int right = $ctx.evalReturn($n.ntchild(1), "value");
            int left = $n.ntchild(0).ntchild(1).getValue("value");
            int fallback = $n.ntchild(1).<Integer>getOptValue("absent").orElse(0);
            $main[2].getOptValue("value").ifPresent(value -> $main.copy = value);
            int copy = $main.copy;
            $main[2].getParent().setValue("viaParent", 1);
            int viaParent = $main.viaParent;
            String shown = "node " + $n + $n.getValues().size();
        }.
        each: .{
            for (ASTNode child : $n.getChildren()) $ctx.eval(child);
            for (int i = 0; i < 2; i++) { int value = $n.ntchild(i).getValue("value"); }
        }.
        stream: .{
            java.util.Arrays.stream($n.getChildren()).forEachOrdered($ctx::eval);
            int value = $stream[2].value;
        }.
        wrong: @{
            int value = $n.ntchild(1).getValue("valeu"); //~ missing-attribute: did you mean `value`?
        }.
        deep: @{
            String value = $deep[1].ntchild(0).getValue("value"); //~ bad-attribute-type: on a child of `Pair`
        }.
        far: .{ Object node = $far[1].<Integer>getOptValue("value").map(value -> value + 1).orElse(null); }.
    }
}
language L { slices M roles syntax <+ run }
