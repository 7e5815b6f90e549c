package reshape;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

/** A named function or a pipeline's lambda. */
public record Definition(List<String> parameters, ASTNode body) {
    /** The body sees its parameters and the globals. */
    public JsonNode call(Context ctx, Scopes scopes, List<JsonNode> arguments) {
        Map<String, JsonNode> frame = new HashMap<>();
        for (int i = 0; i < parameters.size(); i++) {
            frame.put(parameters.get(i), arguments.get(i));
        }
        return run(ctx, scopes, frame);
    }

    /** The body also sees the locals around it. */
    public JsonNode applyInPlace(Context ctx, Scopes scopes, JsonNode argument) {
        Map<String, JsonNode> frame = new HashMap<>(scopes.locals());
        frame.put(parameters.get(0), argument);
        return run(ctx, scopes, frame);
    }

    private JsonNode run(Context ctx, Scopes scopes, Map<String, JsonNode> frame) {
        scopes.enter(frame);
        try {
            ctx.eval(body);
            return body.getValue("json");
        } finally {
            scopes.leave();
        }
    }
}
