package reshape;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public final class Json {
    public static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final ObjectMapper MAPPER = new ObjectMapper()
        .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
        .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private Json() { }

    /** Reads each value at once, before a recursive call in a later element can overwrite it. */
    public static List<JsonNode> evaluateAll(Context ctx, ASTNode list) {
        List<JsonNode> values = new ArrayList<>();
        list.streamSymbolList("Exprs", "Expr").forEachOrdered(expression -> {
            ctx.eval(expression);
            JsonNode value = expression.getValue("json");
            values.add(value);
        });
        return values;
    }

    public static JsonNode parse(String text) {
        try {
            return orNull(MAPPER.readTree(text));
        } catch (JsonProcessingException malformed) {
            throw new ReshapeException("bad JSON: " + malformed.getOriginalMessage());
        }
    }

    public static String write(JsonNode value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException failure) {
            throw new ReshapeException("cannot write JSON: " + failure.getOriginalMessage());
        }
    }

    public static String unquote(String token) {
        return token.substring(1, token.length() - 1);
    }

    public static JsonNode orNull(JsonNode value) {
        return value == null || value.isMissingNode() ? NullNode.getInstance() : value;
    }

    public static boolean truthy(JsonNode value) {
        return value.isBoolean() ? value.booleanValue() : !value.isNull();
    }

    public static String text(JsonNode value) {
        return value.isTextual() ? value.textValue() : value.toString();
    }

    public static ArrayNode array(JsonNode value) {
        if (value instanceof ArrayNode items) {
            return items;
        }
        throw new ReshapeException(value + " is no array");
    }

    public static BigDecimal number(JsonNode value) {
        if (!value.isNumber()) {
            throw new ReshapeException(value + " is no number");
        }
        return value.decimalValue();
    }

    /** Numbers compare by value, whichever node class holds them. */
    public static boolean same(JsonNode left, JsonNode right) {
        return left.equals((a, b) -> {
            if (a.isNumber() && b.isNumber()) {
                return a.decimalValue().compareTo(b.decimalValue());
            }
            return a.equals(b) ? 0 : 1;
        }, right);
    }

    public static JsonNode add(JsonNode left, JsonNode right) {
        if (left instanceof ArrayNode head && right instanceof ArrayNode tail) {
            return head.deepCopy().addAll(tail);
        }
        if (left.isTextual() || right.isTextual()) {
            return TextNode.valueOf(text(left) + text(right));
        }
        return DecimalNode.valueOf(number(left).add(number(right)));
    }
}
