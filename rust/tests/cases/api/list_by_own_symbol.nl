// A list can be named by its own symbol. Where the names are computed, which nodes are meant is not known.
module M {
    reference syntax {
        own: Program <-- "own" Items;
        untold: Program <-- "untold" Items;
        wrong: Program <-- "wrong" Items;
        computed: Program <-- "computed" Items;
        other: Program <-- "other" Items Items;
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "item" Mark;
        Mark <-- "!";
    }
    role(run) {
        item: .{ $item.size = 1; }.
        own: .{ $own[1].streamSymbolList($own[1].getSymbol(), "Item").forEach(item -> item.getValue("size")); }.
        untold: .{ $untold[1].streamSymbolList($untold[1].getSymbol(), null).forEach(item -> item.getValue("size")); }.
        wrong: .{ $wrong[1].streamSymbolList($wrong[1].getSymbol(), "Item").forEach(item -> item.getValue("length")); }. //~ missing-attribute
        computed: .{
            String list = new StringBuilder("Item").append('s').toString();
            $computed[1].streamSymbolList(list, "Item").forEach(item -> item.getValue("size")); //~ unproven-attribute
        }.
        other: .{ $other[1].streamSymbolList($other[2].getSymbol(), "Item").forEach(item -> item.getValue("size")); }. //~ unproven-attribute
    }
}
language L { slices M roles syntax < run }
