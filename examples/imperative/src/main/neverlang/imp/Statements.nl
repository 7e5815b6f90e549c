// Variables hold integers. Only conditions are booleans.
module imp.Variables {
    reference syntax {
        let: Statement <-- "let" Name "=" Expr ";";
        assign: Statement <-- Name "=" Expr ";";
        use: Atom <-- Name;
        name: Name <-- /[a-z]+/;
    }

    role(names) {
        name: .{ $name.text = #0.text; }.
    }

    role(scopes) {
        let: .{
            Scope.handDown($ctx);
            Scope scope = $let.scope;
            $let.variable = scope.declare($let[1].text);
        }.
        assign: .{
            Scope.handDown($ctx);
            Scope scope = $assign.scope;
            $assign.variable = scope.find($assign[1].text);
        }.
        use: .{
            Scope scope = $use.scope;
            $use.variable = scope.find($use[1].text);
        }.
    }

    role(types) {
        let: .{ Type.INT.expect($let[2]); }.
        assign: .{ Type.INT.expect($assign[2]); }.
        use: .{ $use.type = Type.INT; }.
    }

    role(execution) {
        let: .{ $$Memory.set($let.variable, $let[2]:value); }.
        assign: .{ $$Memory.set($assign.variable, $assign[2]:value); }.
        use: .{ $use.value = $$Memory.get($use.variable); }.
    }
}

module imp.Control {
    reference syntax {
        choice: Statement <-- "if" Expr Block "else" Block;
        loop: Statement <-- "while" Expr Block;
        print: Statement <-- "print" Expr ";";
    }

    role(scopes) {
        choice: .{ Scope.handDown($ctx); }.
        loop: .{ Scope.handDown($ctx); }.
        print: .{ Scope.handDown($ctx); }.
    }

    role(types) {
        choice: .{ Type.BOOL.expect($choice[1]); }.
        loop: .{ Type.BOOL.expect($loop[1]); }.
    }

    role(execution) {
        choice: .{
            if ($choice[1]:value) {
                eval $choice[2];
            } else {
                eval $choice[3];
            }
        }.
        loop: .{
            while ($loop[1]:value) {
                eval $loop[2];
            }
        }.

        when (% $print[1].type == Type.BOOL %)
        print: @{ System.out.println((boolean) $print[1].value ? "yes" : "no"); }.
        print: @{ System.out.println((int) $print[1].value); }.
    }
}
