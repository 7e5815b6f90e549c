import neverlang.runtime.ASTNode;

public class Loop {
    public ASTNode node;
}
