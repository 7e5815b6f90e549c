import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

final class Helpers {
    private Helpers() { }

    static void define(ASTNode node, String name, Object value) {
        node.setValue(name, value);
    }

    static int number(ASTNode node, String name) {
        return (Integer) attribute(node, name);
    }

    private static Object attribute(ASTNode node, String name) {
        return node.getValue(name);
    }

    static void evalAll(Context context, ASTNode... nodes) {
        for (ASTNode node : nodes) {
            context.eval(node);
        }
    }

    static void countDown(ASTNode node, int remaining) {
        if (remaining > 0) {
            countDown(node, remaining - 1);
        } else {
            node.setValue("done", remaining);
        }
    }

    static void within(Runnable task) {
        task.run();
    }

    static boolean isNumber(Object kind) {
        return kind.equals("number");
    }
}
