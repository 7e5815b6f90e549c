// A list that is declared to hold nodes is checked like any other.
//! needs debug information
module M {
    imports { java.util.*; neverlang.runtime.ASTNode; neverlang.utils.AttributeList; }
    reference syntax {
        main: Program <-- Items;
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "item" Name;
        Name <-- "name";
    }
    role(run) {
        item: .{ $item.body = $item[1]; $item.guard = Optional.of($item[1]); }.
        main: .{
            List<ASTNode> bodies = AttributeList.collectFrom($main[1], "body");
            List<ASTNode> guards = AttributeList.collectFrom($main[1], "guard"); for (ASTNode node : new ArrayList<>(guards)) { } //~ bad-attribute-type
        }.
    }
}
language L { slices M roles syntax < run }
