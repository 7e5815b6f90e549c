module M {
    imports { neverlang.utils.AttributeList; java.util.List; }
    reference syntax {
        right: Program <-- "right" Right;
        left: Program <-- "left" Left;
        Right <-- Item Right;
        Right <-- "";
        Left <-- Left "," Item;
        Left <-- Item;
        full: Item <-- "full";
        bare: Item <-- "bare"; //~ because: does not set `size`
    }
    role(run) {
        full: .{ $full.name = "a"; $full.size = 1; }.
        bare: .{ $bare.name = "b"; }.
        right: .{
            List<String> names = AttributeList.collectFrom($right[1], "name");
            List<Integer> sizes = AttributeList.collectAllFrom($right[1], "size");
        }.
        left: .{
            List<String> names = AttributeList.collectFrom($left[1], "name");
            List<Integer> sizes = AttributeList.collectFrom($left[1], "size"); //~ missing-attribute: on `left bare`
        }.
    }
}
language L { slices M roles syntax < run }
