// What a loop does to every element of a list holds afterwards. One that may skip an element proves nothing.
module M {
    imports { harness.Opaque; neverlang.runtime.ASTNode; neverlang.utils.AttributeList; }
    reference syntax {
        all: Program <-- "all" Items;
        some: Program <-- "some" Parts;
        first: Program <-- "first" Pieces;
        retyped: Program <-- "retyped" Cells;
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "i";
        Parts <-- Part Parts;
        Parts <-- Part;
        part: Part <-- "p";
        Pieces <-- Piece Pieces;
        Pieces <-- Piece;
        piece: Piece <-- "q";
        Cells <-- Cell Cells;
        Cells <-- Cell;
        cell: Cell <-- "c";
    }
    role(prepare) {
        all: .{
            $all[1].streamSymbolList("Items", "Item").forEach(node -> { node.setValue("owner", "all"); $ctx.eval(node); });
        }.
        some: .{
            $some[1].streamSymbolList("Parts", "Part").forEach(node -> { if (Opaque.flip()) $ctx.eval(node); });
        }.
        first: .{
            for (ASTNode node : (Iterable<ASTNode>) $first[1].streamSymbolList("Pieces", "Piece")::iterator) {
                $ctx.eval(node);
                if (Opaque.flip()) break;
            }
        }.
        retyped: .{
            $retyped[1].streamSymbolList("Cells", "Cell").forEach(node -> { $ctx.eval(node); node.setValue("size", "large"); });
        }.
        item: .{ String owner = $item.owner; $item.name = owner; }.
        part: .{ $part.label = "part"; }.
        piece: .{ $piece.title = "piece"; }.
        cell: .{ $cell.size = 1; }.
    }
    role(run) {
        item: .{ String owner = $item.owner; String name = $item.name; }.
        part: .{ String label = $part.label; }. //~ missing-attribute
        piece: .{ String title = $piece.title; }. //~ missing-attribute
        cell: .{ int size = $cell.size; }. //~ bad-attribute-type
    }
}
language L { slices M roles syntax <+ prepare < run }
