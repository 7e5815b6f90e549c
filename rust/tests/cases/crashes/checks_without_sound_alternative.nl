// Each check looks at what the faulty node has written, but no other production would do better in its place.
module M {
    reference syntax {
        start: Program <-- "row" Row;
        again: Program <-- "again" Box;
        count: Program <-- "count" Amount;
        more: Row <-- Cell Row; //~ because: without setting `pen`
        last: Row <-- "end";
        cell: Cell <-- "cell";
        box: Box <-- "box" Amount;
        word: Amount <-- /[a-z]+/;
        none: Amount <-- "-";
    }
    role(measure) {
        cell: .{ $cell.size = 1; }.
        last: .{ $last.size = 0; }.
        more: .{ $more.size = Sizes.checked((int) $more[1].size + (int) $more[2].size); }.
        word: .{ $word.size = #0.text.hashCode() & 7; $word.amount = #0.text; }.
        none: .{ $none.size = (int) (System.nanoTime() & 7); $none.amount = null; }.
        box: .{ Sizes.checked((int) $box[1].size + 1); }.
        count: .{ Sizes.checked((int) $count[1].size + 1); }.
    }
    role(draw) {
        start: .{ $start[1].pen = "red"; eval $start[1]; }.
        more: .{
            $more[1].pen = $more.pen; //~ missing-attribute
            eval $more[1];
            eval $more[2];
        }.
        again: .{ eval $again[1]; eval $again[1]; }.
        box: .{
            int offset = $box[1].offset; //~ missing-attribute
            $box[1].offset = 1;
            eval $box[1];
        }.
        word: .{ int offset = $word.offset; }.
        count: .{ Integer amount = $count[1].amount; }. //~ bad-attribute-type
    }
}
language L { slices M roles syntax < measure <+ draw }
