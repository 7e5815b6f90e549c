package reshape;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeType;
import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Shapes {
    private Shapes() { }

    /** Hands a value and its location down to a Shape or Slot node, and returns what is wrong with the value. */
    public static List<String> check(Context ctx, ASTNode shape, JsonNode subject, String where) {
        shape.setValue("subject", subject);
        shape.setValue("where", where);
        ctx.eval(shape);
        return shape.getValue("problems");
    }

    public static List<String> expect(JsonNodeType expected, JsonNode subject, String where) {
        if (subject.getNodeType() == expected) {
            return List.of();
        }
        return List.of(where + " is " + subject.getNodeType() + ", not " + expected);
    }
}
