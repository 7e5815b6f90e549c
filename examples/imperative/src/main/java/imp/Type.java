package imp;

import neverlang.runtime.ASTNode;

public enum Type {
    INT, BOOL;

    public void expect(ASTNode... operands) {
        for (ASTNode operand : operands) {
            if (operand.getValue("type") != this) {
                throw new IllegalArgumentException("expected " + this);
            }
        }
    }
}
