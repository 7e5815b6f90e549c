package relq;

import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Down {
    private Down() {}

    /** Copies an inherited attribute to each nonterminal child, and visits the child. */
    public static void pass(Context ctx, ASTNode node, String attribute) {
        Object inherited = node.getValue(attribute);
        for (ASTNode child : node.getChildren()) {
            if (!child.isTerminal()) {
                child.setValue(attribute, inherited);
                ctx.eval(child);
            }
        }
    }
}
