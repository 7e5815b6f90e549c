import neverlang.runtime.ASTNode;

class Tools {
    void reset(ASTNode node) {
        node.setValue("value", 0);
    }
}
