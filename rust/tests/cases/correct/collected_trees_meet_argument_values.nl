// Actions build a typed tree, and a separate evaluator gathers the values of a call's arguments in a list of its own; no tree is ever an operand.
//! java 17
module collected_trees_meet_argument_values.M {
    imports { java.util.List; neverlang.utils.AttributeList; }
    reference syntax {
        main: Program <-- Expr;
        neg: Expr <-- "-" Expr;
        num: Expr <-- /[0-9]+/;
        call: Expr <-- "first" "(" Arguments ")";
        Arguments <-- Expr "," Arguments;
        Arguments <-- Expr;
    }
    role(build) {
        neg: .{ $neg.tree = new Tree.Negation($neg[1].tree); }.
        num: .{ $num.tree = new Tree.Literal(Double.valueOf(#0.text)); }.
        call: .{ List<Tree> arguments = AttributeList.collectFrom($call[1], "tree"); $call.tree = new Tree.Call(arguments); }.
        main: .{ Tree tree = $main[1].tree; System.out.println(new Evaluator().evaluate(tree)); }.
    }
}
language L { slices collected_trees_meet_argument_values.M roles syntax < build }
