import neverlang.runtime.ASTNode;

final class Body {
    static ASTNode node;

    private Body() { }
}
