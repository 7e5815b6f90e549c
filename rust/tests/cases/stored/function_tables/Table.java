import java.util.HashMap;
import java.util.Map;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public class Table {
    public final Map<ASTNode, Integer> seen = new HashMap<>();
    public ASTNode body;

    public ASTNode apply(Context context, int argument) {
        ASTNode called = body;
        called.setValue("argument", argument);
        context.eval(called);
        return called;
    }
}
