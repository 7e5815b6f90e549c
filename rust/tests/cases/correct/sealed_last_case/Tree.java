package sealed_last_case;

public sealed interface Tree {
    record Num(int value) implements Tree { }
    record Neg(Tree operand) implements Tree { }

    static int value(Tree tree) {
        if (tree instanceof Neg neg) return -value(neg.operand());
        return ((Num) tree).value();
    }
}
