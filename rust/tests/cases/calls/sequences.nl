module M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        counted: Program <-- "counted";
        filled: Program <-- "filled";
        bumped: Program <-- "bumped";
        captured: Program <-- "captured";
        kept: Program <-- "kept";
        nested: Program <-- "nested";
        renamed: Program <-- "renamed" Leaf;
        reversed: Program <-- "reversed" Leaf Leaf;
        names: Program <-- "names";
        nodes: Program <-- "nodes" Leaf Leaf;
        copied: Program <-- "copied";
        collected: Program <-- "collected" Leaf Leaf;
        leaf: Leaf <-- "x";
    }
    role(run) {
        leaf: .{ $leaf.value = 1; }.
        counted: .{
            int[] count = {0};
            Cells.names().forEach(name -> count[0]++);
            if (count[0] > 0) { Object value = $counted.value; } //~ missing-attribute
        }.
        filled: .{
            int[] count = {0};
            Arrays.fill(count, 1);
            if (count[0] > 0) { Object value = $filled.value; } //~ missing-attribute
        }.
        bumped: .{
            int[] count = {0};
            Cells.bump($n, count);
            if (count[0] > 0) { Object value = $bumped.value; } //~ missing-attribute
        }.
        captured: .{
            int[] count = {0};
            Runnable read = () -> { if (count[0] > 0) { Object value = $captured.value; } }; //~ missing-attribute
            count[0] = 1;
            read.run();
        }.
        kept: .{
            int[] count = {0};
            Cells.kept = count;
            Cells.bumpKept();
            if (count[0] > 0) { Object value = $kept.value; } //~ missing-attribute
        }.
        nested: .{
            int[][] counts = {{0}};
            counts[0][0] = 1;
            if (counts[0][0] > 0) { Object value = $nested.value; } //~ missing-attribute
        }.
        renamed: .{
            List<String> names = Arrays.asList("other");
            names.set(0, "value");
            $renamed[1].getValue(names.get(0)); //~ unanalysed-code: not a constant
        }.
        reversed: .{
            List<ASTNode> nodes = Arrays.asList($reversed[1], $reversed[2]);
            Collections.reverse(nodes);
            nodes.get(0).setValue("last", true);
            Object last = $reversed[2].last; //~ unproven-attribute
        }.
        names: .{
            for (String name : Arrays.asList("first", "second")) $n.setValue(name, 1);
            int second = $names.second;
        }.
        nodes: .{
            for (ASTNode node : Arrays.asList($nodes[1], $nodes[2])) node.setValue("depth", 1);
            int depth = $nodes[2].depth;
        }.
        copied: .{
            for (String name : Cells.names()) $n.setValue(name, 1);
            Object value = $copied.value;
        }.
        collected: .{
            List<ASTNode> leaves = $n.streamChildren().skip(1).collect(Collectors.toList());
            for (ASTNode leaf : leaves) leaf.setValue("depth", 1);
            Object depth = $collected[1].depth; //~ unproven-attribute
        }.
    }
}
language L { slices M roles syntax < run }
