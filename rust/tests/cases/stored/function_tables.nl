module M {
    reference syntax {
        Program <-- Definition Use;
        define: Definition <-- "define" Body;
        good: Use <-- "good";
        wrong: Use <-- "wrong";
        unbound: Use <-- "unbound";
        key: Use <-- "key" Body;
        body: Body <-- "body";
    }
    role(names) {
        define: .{ $$Table.body = $define[1]; }.
    }
    role(run) {
        define: .{ }.
        body: .{
            int argument = $body.argument; //~ missing-attribute: on `define body unbound`
            $body.result = argument;
        }.
        good: .{ int result = $$Table.apply($ctx, 1).getValue("result"); }.
        wrong: .{ String result = $$Table.apply($ctx, 1).getValue("result"); }. //~ bad-attribute-type: on `define body wrong`
        unbound: .{ $ctx.eval($$Table.body); }.
        key: .{ $$Table.seen.put($key[1], 1); }.
    }
}
endemic slice State { declare { Table: Table; } }
language L { slices M endemic slices State roles syntax < names <+ run }
