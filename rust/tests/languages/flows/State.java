package flows;

import java.util.List;
import neverlang.runtime.ASTNode;

public record State(String name, Kind kind, List<ASTNode> entries, List<ASTNode> exits, List<Transition> transitions)
        implements Member {
    public enum Kind { INITIAL, NORMAL, FINAL }

    @Override public void addTo(Workflow flow) {
        if (flow.states.putIfAbsent(name, this) != null) throw new FlowException("duplicate state " + name);
    }
}
