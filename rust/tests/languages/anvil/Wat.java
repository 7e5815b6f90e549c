package anvil;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The forms of the WebAssembly text format. */
public final class Wat {
    private Wat() { }

    public static String form(String head, List<String> parts) {
        StringJoiner text = new StringJoiner(" ", "(", ")").add(head);
        parts.stream().filter(part -> !part.isEmpty()).forEach(text::add);
        return text.toString();
    }

    public static String constant(Type type, String digits) {
        return "(" + type.wasm + ".const " + digits + ")";
    }

    public static String binary(Type type, String operator, String left, String right) {
        String sign = type == Type.INT ? "_s" : "";
        String instruction = switch (operator) {
            case "+" -> "add";
            case "-" -> "sub";
            case "*" -> "mul";
            case "/" -> "div" + sign;
            case "==" -> "eq";
            case "!=" -> "ne";
            case "<" -> "lt" + sign;
            case "<=" -> "le" + sign;
            case ">" -> "gt" + sign;
            case ">=" -> "ge" + sign;
            default -> throw new IllegalArgumentException(operator);
        };
        return form(type.wasm + "." + instruction, List.of(left, right));
    }

    public static String branch(Type type, String condition, String then, String otherwise) {
        String alternative = otherwise.isEmpty() ? "" : form("else", List.of(otherwise));
        return form("if", List.of(result(type), condition, form("then", List.of(then)), alternative));
    }

    public static String loop(int label, String condition, String body) {
        return "(block $done%1$d (loop $again%1$d (br_if $done%1$d (i32.eqz %2$s)) %3$s (br $again%1$d)))"
            .formatted(label, condition, body);
    }

    public static String exit(int label) {
        return "(br $done" + label + ")";
    }

    public static String call(String function, List<String> arguments) {
        return form("call $" + function, arguments);
    }

    public static String global(Variable variable, String initial) {
        return "(global %s (mut %s) %s)".formatted(variable.slot(), variable.type().wasm, initial);
    }

    public static String importOf(Signature signature) {
        return "(import \"env\" \"%s\" %s)".formatted(signature.name(), form("func $" + signature.name(), typeOf(signature)));
    }

    public static String function(Signature signature, boolean exported, List<Variable> locals, String body) {
        List<String> parts = new ArrayList<>();
        if (exported) {
            parts.add("(export \"" + signature.name() + "\")");
        }
        parts.addAll(typeOf(signature));
        locals.forEach(local -> parts.add(form("local", List.of(local.slot(), local.type().wasm))));
        parts.add(body);
        if (signature.result() != Type.VOID) {
            parts.add("(unreachable)");
        }
        return form("func $" + signature.name(), parts);
    }

    private static List<String> typeOf(Signature signature) {
        List<String> parts = new ArrayList<>();
        for (Variable formal : signature.formals()) {
            parts.add(form("param", List.of(formal.slot(), formal.type().wasm)));
        }
        parts.add(result(signature.result()));
        return parts;
    }

    private static String result(Type type) {
        return type == Type.VOID ? "" : "(result " + type.wasm + ")";
    }
}
