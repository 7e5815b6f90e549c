package ember;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import neverlang.runtime.ASTNode;

@FunctionalInterface
public interface Expr {
    Object compute(Frame frame);

    default Expr map(UnaryOperator<Object> operator) {
        return frame -> operator.apply(compute(frame));
    }

    static Expr constant(Object value) { return frame -> value; }

    static Expr binary(Expr left, Expr right, BinaryOperator<Object> operator) {
        return frame -> operator.apply(left.compute(frame), right.compute(frame));
    }

    /** Combines the two compiled operands of a node. */
    static Expr binary(ASTNode node, BinaryOperator<Object> operator) {
        return binary(node.ntchild(0).getValue("expr"), node.ntchild(1).getValue("expr"), operator);
    }

    static List<Object> all(List<Expr> exprs, Frame frame) {
        var values = new ArrayList<Object>();
        for (var expr : exprs) values.add(expr.compute(frame));
        return values;
    }
}
