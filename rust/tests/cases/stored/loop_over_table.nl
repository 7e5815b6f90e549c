// A loop over a table may be sure to evaluate each node that was put there, so leaving it early shows no error.
module M {
    imports { java.util.*; neverlang.runtime.ASTNode; }
    reference syntax {
        values: Program <-- "values" Item;
        listed: Program <-- "listed" Other;
        near: Program <-- "near" Item;
        item: Item <-- "item";
        other: Other <-- "other";
    }
    role(index) {
        values: .{
            Map<String, ASTNode> table = new HashMap<>();
            table.put("only", $values[1]);
            $values.table = table;
        }.
        listed: .{
            Deque<ASTNode> queue = new ArrayDeque<>();
            queue.add($listed[1]);
            $listed.queue = queue;
        }.
    }
    role(run) {
        values: .{
            Map<String, ASTNode> table = $values.table;
            table.values().forEach($ctx::eval);
        }.
        listed: .{
            Deque<ASTNode> queue = $listed.queue;
            for (ASTNode node : queue) $ctx.eval(node);
        }.
        near: .{
            Set<ASTNode> all = new HashSet<>();
            all.add($near[1]);
            all.forEach($ctx::eval);
            int size = $near[1].size; //~ unproven-attribute
        }.
        item: .{ $item.size = 1; }.
        other: .{ $other.weight = 1; }.
    }
    role(print) {
        values: .{ int size = $values[1].size; }. //~ unproven-attribute
        listed: .{ int weight = $listed[1].weight; }. //~ unproven-attribute
    }
}
language L { slices M roles syntax < index <+ run < print }
