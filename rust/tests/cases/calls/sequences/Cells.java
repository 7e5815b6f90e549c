import java.util.Collections;
import java.util.List;
import neverlang.runtime.ASTNode;

final class Cells {
    static int[] kept;

    private Cells() { }

    static List<String> names() {
        return Collections.singletonList("value");
    }

    static void bump(ASTNode node, int[] count) {
        count[0]++;
    }

    static void bumpKept() {
        kept[0]++;
    }
}
