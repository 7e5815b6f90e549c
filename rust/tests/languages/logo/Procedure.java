package logo;

import java.util.List;
import java.util.OptionalDouble;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public record Procedure(String name, List<String> parameters, ASTNode body) {
    public OptionalDouble invoke(Context ctx, Workspace workspace, List<Double> inputs) {
        workspace.step();
        workspace.enter();
        try {
            for (int i = 0; i < parameters.size(); i++) {
                workspace.declare(parameters.get(i), inputs.get(i));
            }
            ctx.eval(body);
            return OptionalDouble.empty();
        } catch (Return exit) {
            return exit.result;
        } finally {
            workspace.leave();
        }
    }

    /** A definition is the only item that starts with a keyword of its own. */
    public static void requireInside(ASTNode statement, String keyword) {
        ASTNode item = statement;
        while (!item.getSymbol().equals("Item")) item = item.getParent();
        if (!item.getChildren()[0].isTerminal()) {
            throw new LogoException("can only use " + keyword + " inside a procedure");
        }
    }
}
