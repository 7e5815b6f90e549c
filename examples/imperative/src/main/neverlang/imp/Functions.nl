module imp.Functions {
    reference syntax {
        define: Statement <-- "fun" Name "(" Name ")" Block;
        result: Statement <-- "return" Expr ";";
        call: Atom <-- Name "(" Expr ")";
    }

    role(scopes) {
        define: .{
            Scope outer = $define.scope, inner = new Scope(outer);
            $define.variable = outer.declare($define[1].text);
            $define.parameter = inner.declare($define[2].text);
            $define[3].scope = inner;
            eval $define[3];
        }.
        result: .{ Scope.handDown($ctx); }.
        call: .{
            Scope.handDown($ctx);
            Scope scope = $call.scope;
            $call.variable = scope.find($call[1].text);
        }.
    }

    role(types) {
        result: .{ Type.INT.expect($result[1]); }.
        call: .{
            Type.INT.expect($call[2]);
            $call.type = Type.INT;
        }.
    }

    role(execution) {
        define: .{ $$Memory.define($define.variable, $define.parameter, () -> { eval $define[3]; }); }.
        result: .{ throw new Memory.Return($result[1]:value); }.
        call: .{ $call.value = $$Memory.call($call.variable, $call[2]:value); }.
    }
}
