// The receiver is put in front of the collected argument nodes, and it lacks the attribute.
//! java 17
module node_list_grown.M {
    imports { java.util.*; java.util.stream.*; }
    reference syntax {
        main: Program <-- Receiver Arguments;
        Receiver <-- "this";
        Arguments <-- Argument Arguments;
        Arguments <-- Argument;
        argument: Argument <-- "x";
    }
    role(run) {
        argument: .{ $argument.value = 1; }.
        main: .{
            List<ASTNode> all = $main[2].streamSymbolList("Arguments", "Argument").collect(Collectors.toList());
            all.add(0, $main[1]);
            for (ASTNode node : all) {
                int value = node.getValue("value"); //~ missing-attribute
            }
        }.
    }
}
language L { slices node_list_grown.M roles syntax < run }
