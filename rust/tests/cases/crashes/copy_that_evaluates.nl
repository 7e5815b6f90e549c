// A helper hands down the environment, evaluates the only child and returns its value, so the line that calls it cannot go.
//! java 17
module copy_that_evaluates.M {
    reference syntax {
        prog: Program <-- Expr;
        term: Expr <-- Term;
        var:  Term <-- "x";
    }
    role(run) {
        prog: .{ $prog.output = Eval.in($ctx, $prog[1], 1); }.
        term: .{ $term.value = Eval.in($ctx, $term[1], $term.env); }.
        var: .{ $var.value = $var.env; }.
    }
}
language L { slices copy_that_evaluates.M roles syntax <+ run }
