package neverlang.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Module extends Slice {
    public final Map<String, List<Integer>> positions = new HashMap<>();

    protected final void declareSyntax() { }

    protected final void syntaxFrom(String module) {
        importSyntax(module);
    }

    protected final void declareRole(String name, Integer... at) {
        positions.put(name, List.of(at));
        imports(getClass().getName(), role(name));
    }

    protected final void requireEndemicSlices(String... names) { }
}
