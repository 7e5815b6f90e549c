import neverlang.runtime.ASTNode;

public final class Numbers {
    private Numbers() { }

    public static boolean areClose(double one, double other) {
        return one == other || Math.abs(one - other) < 0.5;
    }

    public static void classify(ASTNode node, double number) {
        if (number > 0) node.setValue("sign", 1);
        if (number <= 0) node.setValue("sign", -1);
    }
}
