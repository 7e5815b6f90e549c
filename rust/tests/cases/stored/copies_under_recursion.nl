// A recursive call may run a copy again, which then stores only what has passed the tests and casts before it.
module M {
    reference syntax {
        run: Program <-- "def" Expr "in" Expr;
        call: Expr <-- "call";
        number: Expr <-- "1";
        text: Expr <-- "text";
        tested: Expr <-- "tested" Expr Upper;
        negated: Expr <-- "negated" Expr Upper;
        unrelated: Expr <-- "unrelated" Upper;
        open: Expr <-- "open" Expr Lower;
        upper: Upper <-- "upper" Expr;
        lower: Lower <-- "lower" Expr;
        word: Expr <-- /[xy]/;
    }
    role(read) {
        word: .{ $word.name = #0.text; $word.value = $word.name; }.
        unrelated: .{ $unrelated.label = "label"; }.
    }
    role(run) {
        run: .{ Body.node = $run[1]; eval $run[2]; }.
        call: .{ $ctx.eval(Body.node); $call.value = 0; }.
        number: .{ $number.value = 1; }.
        text: .{ $text.value = "text"; }.
        tested: .{
            Object value = $tested[1]:value;
            if (value instanceof String) {
                $tested[2].subject = value;
                eval $tested[2];
            }
            $tested.value = 0;
        }.
        negated: .{
            Object value = $negated[1]:value;
            if (value instanceof Integer) throw new IllegalStateException("no text");
            $negated[2].subject = value;
            $negated.value = $negated[2]:value;
        }.
        unrelated: .{ $unrelated[1].subject = $unrelated.label; $unrelated.value = $unrelated[1]:value; }.
        upper: .{
            eval $upper[1];
            String subject = $upper.subject;
            $upper.value = subject;
        }.
        open: .{ $open[2].input = $open[1]:value; $open.value = $open[2]:value; }.
        lower: .{
            eval $lower[1];
            String input = $lower.input; //~ bad-attribute-type
            $lower.value = input;
        }.
    }
}
language L { slices M roles syntax < read <+ run }
