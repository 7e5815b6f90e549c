// A closure that has captured a list from the tree is not followed for that alone, but its nodes and values still count.
module M {
    imports { java.util.*; java.util.function.*; neverlang.runtime.ASTNode; neverlang.utils.AttributeList; }
    reference syntax {
        picked: Program <-- "picked" Picker;
        walked: Program <-- "walked" Walker;
        summed: Program <-- "summed" Adder;
        counted: Program <-- "counted" Counter;
        picker: Picker <-- "(" Items ")";
        walker: Walker <-- "[" Items "]";
        adder: Adder <-- "{" Items "}";
        counter: Counter <-- "<" Items ">";
        Items <-- Item Items;
        Items <-- Item;
        item: Item <-- "item";
    }
    role(run) {
        item: .{ $item.text = "item"; }.
        picker: .{
            List<ASTNode> items = $picker[1].streamSymbolList("Items", "Item").collect(java.util.stream.Collectors.toList());
            $picker.first = (Supplier<ASTNode>) () -> items.get(0);
        }.
        picked: .{
            Supplier<ASTNode> first = $picked[1].first;
            String text = first.get().getValue("text");
            int size = first.get().getValue("size"); //~ missing-attribute
        }.
        walker: .{
            List<ASTNode> items = $walker[1].streamSymbolList("Items", "Item").collect(java.util.stream.Collectors.toList());
            $walker.walk = (Consumer<Consumer<ASTNode>>) visitor -> items.forEach(visitor);
        }.
        walked: .{
            Consumer<Consumer<ASTNode>> walk = $walked[1].walk;
            walk.accept(item -> item.getValue("weight")); //~ missing-attribute
        }.
        adder: .{
            List<Object> texts = AttributeList.collectFrom($adder[1], "text"); $adder.sum = (IntSupplier) () -> (Integer) texts.get(0); //~ bad-attribute-type
        }.
        summed: .{ IntSupplier sum = $summed[1].sum; sum.getAsInt(); }.
        counter: .{
            List<String> texts = AttributeList.collectFrom($counter[1], "text");
            $counter.count = (IntSupplier) () -> texts.size();
        }.
        counted: .{ IntSupplier count = $counted[1].count; count.getAsInt(); }.
    }
}
language L { slices M roles syntax < run }
