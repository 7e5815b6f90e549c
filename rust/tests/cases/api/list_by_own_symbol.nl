// The symbol of a known node is a constant, so it can name a list. Where the names are computed, which nodes are meant is not known.
//! java 17
module M {
    reference syntax {
        own: Program <-- "own" Items;
        untold: Program <-- "untold" Items;
        wrong: Program <-- "wrong" Items;
        computed: Program <-- "computed" Items;
        other: Program <-- "other" Items Items;
        derived: Program <-- "derived" Items;
        element: Program <-- "element" Items;
        filtered: Program <-- "filtered" Items Items;
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "item" Mark;
        Mark <-- "!" Dot Dot Dot;
        Dot <-- ".";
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
        other: .{ $other[1].streamSymbolList($other[2].getSymbol(), "Item").forEach(item -> item.getValue("size")); }.
        derived: .{
            String list = $derived[1].getSymbol();
            $derived[1].streamSymbolList(list, list.substring(0, 4)).forEach(item -> item.getValue("size"));
        }.
        element: .{
            for (var item : $element[1].streamSymbolList("Items", "Item").toList()) {
                if (!item.getSymbol().equals("Item")) item.getValue("never");
            }
        }.
        // Which of all the nodes pass the filter is not known, so no program is said to fail.
        filtered: .{
            $filtered[1].preorder().filter(node -> "Item".equals(node.getSymbol()))
                .forEach(item -> item.getValue("size")); //~ unproven-attribute //~ unanalysed-code
        }.
    }
}
language L { slices M roles syntax < run }
