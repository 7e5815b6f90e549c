package flows;

import java.util.List;
import neverlang.runtime.ASTNode;

/** Something declared inside a workflow. */
public interface Member {
    void addTo(Workflow flow);

    record Events(List<String> names) implements Member {
        @Override public void addTo(Workflow flow) { flow.events.addAll(names); }
    }

    record Counter(String name, int initial) implements Member {
        @Override public void addTo(Workflow flow) {
            if (flow.counters.putIfAbsent(name, initial) != null) throw new FlowException("duplicate variable " + name);
        }
    }

    record Invariant(ASTNode guard) implements Member {
        @Override public void addTo(Workflow flow) { flow.invariants.add(guard); }
    }
}
