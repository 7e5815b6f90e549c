// fun twice(n) { return n + n; }  let i = 1;  while i < 100 { i = twice(i); }  print i;
language imp.Imp {
    slices
        imp.Blocks imp.Variables imp.Control imp.Functions
        imp.Operators imp.Conditional imp.Literals
    endemic slices imp.Runtime
    roles syntax < names <+ scopes < types <+ execution
}

endemic slice imp.Runtime {
    declare {
        Memory: imp.Memory;
    }
}

// The role `scopes` hands a table of declarations down the tree.
module imp.Blocks {
    reference syntax {
        main: Program <-- Statements;
        more: Statements <-- Statement Statements;
        Statements <-- "";
        block: Block <-- "{" Statements "}";
    }

    role(scopes) {
        main: .{
            $main[1].scope = new Scope(null);
            eval $main[1];
        }.
        more: .{ Scope.handDown($ctx); }.
        block: .{
            $block[1].scope = new Scope($block.scope);
            eval $block[1];
        }.
    }
}
