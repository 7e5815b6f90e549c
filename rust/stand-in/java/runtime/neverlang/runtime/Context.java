package neverlang.runtime;

import java.io.File;

public interface Context {
    ASTNode node();

    ASTNode nt(int position);

    ASTNode root();

    void eval(ASTNode node);

    default String attr(int position, String name) {
        return name;
    }

    default void evalChildren(ASTNode node) {
        node.nonterminals().forEach(this::eval);
    }

    default <T> T evalReturn(ASTNode node, String name) {
        eval(node);
        return node.getValue(name);
    }

    default File file() {
        return root().getFile();
    }

    default String source() {
        return "";
    }

    /** Stands for the features whose compiled form is unknown. */
    default void suspend() { }
}
