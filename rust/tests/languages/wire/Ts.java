package wire;

public final class Ts {
    private Ts() {}

    public static String block(String body) { return "{\n" + body.indent(2) + "}"; }

    public static String comment(String quoted) {
        return "/** " + quoted.substring(1, quoted.length() - 1).replace("*/", "* /") + " */";
    }

    public static int natural(String digits) {
        try {
            return Integer.parseInt(digits);
        } catch (NumberFormatException e) {
            throw new SchemaError("number too large: " + digits);
        }
    }
}
