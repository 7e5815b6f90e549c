package neverlang.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Slice {
    public final List<Map.Entry<String, RoleUse>> uses = new ArrayList<>();
    public String syntax;

    public record RoleUse(List<String> names, Map<Integer, Integer> positions) {
        /** Our own invention, since no public output shows a mapping. */
        public RoleUse mapping(int from, int to) {
            positions.put(from, to);
            return this;
        }
    }

    public void lazyLoad() { }

    protected final void importSyntax(String module) {
        syntax = module;
    }

    protected final void imports(String module, RoleUse... roles) {
        List.of(roles).forEach(role -> uses.add(Map.entry(module, role)));
    }

    protected final RoleUse role(String... names) {
        return new RoleUse(List.of(names), new HashMap<>());
    }
}
