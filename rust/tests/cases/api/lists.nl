//! notes
module M {
    imports { java.util.*; neverlang.utils.*; }
    reference syntax {
        streamed: Program <-- "streamed" Items;
        misspelt: Program <-- "misspelt" Items;
        typed: Program <-- "typed" Items;
        searched: Program <-- "searched" Items;
        walked: Program <-- "walked" Items;
        placed: Program <-- "placed" Items;
        copied: Program <-- "copied" Items;
        backwards: Program <-- "backwards" Reversed;
        Items <-- Item Items;
        Items <-- Item;
        Reversed <-- Reversed Item;
        Reversed <-- Item;
        item: Item <-- "x";
    }
    role(run) {
        item: .{ $item.size = 1; }.
        streamed: .{ $streamed[1].streamSymbolList("Items", "Item").forEach(item -> { int size = item.getValue("size"); }); }.
        misspelt: .{ $misspelt[1].streamSymbolList("Items", "Item").forEach(item -> item.getValue("sise")); }. //~ missing-attribute
        typed: .{ for (String size : AttributeList.<String>collectFrom($typed[1], "size")) size.length(); }. //~ bad-attribute-type
        searched: .{ $searched[1].<String>lookForValue("size").ifPresent(size -> size.length()); }. //~ bad-attribute-type
        walked: .{ $walked[1].preorder().forEach(node -> node.getOptValue("size")); }.
        placed: .{ String place = $ctx.file() + ":" + $n.getId() + $n.getChildPos($placed[1]) + $placed[1].getFile(); }.
        copied: .{ $n.setValues($copied[1].getValues()); }.
        backwards: .{ List<Integer> sizes = AttributeList.collectFrom($backwards[1], "size"); }. //~ left-recursive-list
    }
}
language L { slices M roles syntax < run }
