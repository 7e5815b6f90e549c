module M {
    imports { java.util.*; }
    reference syntax {
        kept: Program <-- "kept" Leaf Leaf;
        dynamic: Program <-- /[a-w]+/;
        listed: Program <-- "listed" Items;
        paused: Program <-- "paused";
        function: Program <-- "function" Body;
        Items <-- Leaf Items;
        Items <-- Leaf;
        leaf: Leaf <-- "x";
        body: Body <-- "body";
    }
    role(run) {
        leaf: .{ $leaf.value = 1; }.
        kept: @{
            List<ASTNode> nodes = new ArrayList<>();
            nodes.add($kept[1]);
            int known = $kept[1].value;
            if (harness.Opaque.flip()) { Object maybe = $kept[1].other; } //~ missing-attribute
            Object elsewhere = $kept[2].other; //~ missing-attribute
        }.
        dynamic: .{
            $n.setValue(#0.text, 1); //~ unanalysed-code: not a constant
            Object value = $dynamic.dynamic; //~ unproven-attribute
        }.
        listed: @{
            $listed[1].streamSymbolList("Items", "Leaf").forEach(item -> item.setValue("index", 0));
            if (harness.Opaque.flip()) { Object index = $listed[1].index; } //~ missing-attribute
            Object other = $listed[1].other; //~ missing-attribute
        }.
        paused: .{ $ctx.suspend(); }. //~ unanalysed-code: `suspend`, which is unsupported
        function: .{
            Map<String, ASTNode> functions = new HashMap<>();
            functions.put("f", $function[1]);
            $ctx.eval(functions.get("f"));
        }.
        body: .{ Object argument = $body.argument; }. //~ missing-attribute
    }
}
language L { slices M roles syntax <+ run }
