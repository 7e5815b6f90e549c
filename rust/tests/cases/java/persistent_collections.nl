// A collection's signatures say what it gives. Its implementations for other types of key are none of our business,
// but a node that goes into one still comes out.
//! needs debug information
//! java 17
module M {
    imports { java.util.Map; neverlang.runtime.ASTNode; }
    reference syntax {
        main: Program <-- "main" Defs;
        row: Program <-- "row" Names;
        bind: Defs <-- Defs "," Name;
        merge: Defs <-- "(" Defs "+" Defs ")";
        none: Defs <-- "none";
        Names <-- Name Names;
        Names <-- Name;
        name: Name <-- /[a-z]/;
        sized: Name <-- "sized";
    }
    role(run) {
        name: .{ $name.text = #0.text; }.
        sized: .{ $sized.text = "sized"; $sized.size = 1; }.
        none: .{
            Table<String, ASTNode> table = Hashed.from(Map.of());
            $none.table = table;
        }.
        bind: .{
            Table<String, ASTNode> table = $bind[1].table;
            String key = $bind[2].text;
            $bind.table = table.plus(key, $bind[2]);
        }.
        merge: .{
            Table<String, ASTNode> left = $merge[1].table, right = $merge[2].table;
            $merge.table = left.plusAll(right);
        }.
        main: .{
            Table<String, ASTNode> table = $main[1].table;
            for (ASTNode node : table.values()) {
                String text = node.getValue("text");
                int size = node.getValue("size"); //~ unproven-attribute
            }
        }.
        row: .{
            $row.all = Row.of($row[1].streamSymbolList("Names", "Name").toList(), true);
            Row<Object> all = $row.all;
        }.
    }
}
language L { slices M roles syntax < run }
