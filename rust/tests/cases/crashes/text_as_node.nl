// An attribute that should hold a node holds its name instead, and is cast to ASTNode and evaluated.
//! java 17
module text_as_node.M {
    imports { neverlang.runtime.ASTNode; }
    reference syntax {
        prog: Program <-- Call;
        call: Call <-- /[a-z]+/;
    }
    role(run) {
        prog: .{
            ASTNode body = $prog[1].body; //~ bad-attribute-type
            $ctx.eval(body); //~ unanalysed-code
        }.
        call: .{ $call.body = #0.text; }.
    }
}
language L { slices text_as_node.M roles syntax < run }
