// A stream or an array of nodes is a `List` once it has been collected.
//! java 17
module M {
    imports { java.util.*; java.util.stream.*; neverlang.runtime.ASTNode; }
    reference syntax {
        main: Program <-- Group;
        group: Group <-- "(" Items ")";
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "x";
    }
    role(run) {
        item: .{ $item.name = "x"; }.
        group: .{
            $group.direct = $group[1].streamSymbolList("Items", "Item").toList();
            $group.collected = $group[1].streamSymbolList("Items", "Item").collect(Collectors.toList());
            $group.children = Arrays.stream($group[1].getChildren()).toList();
            $group.copied = List.copyOf($group[1].streamChildren().toList());
        }.
        main: .{
            List<ASTNode> direct = $main[1].direct, collected = $main[1].collected;
            List<ASTNode> children = $main[1].children, copied = $main[1].copied;
        }.
    }
}
language L { slices M roles syntax < run }
