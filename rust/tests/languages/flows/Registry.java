package flows;

import java.util.HashMap;
import java.util.Map;

public class Registry {
    private final Map<String, Workflow> workflows = new HashMap<>();
    private Workflow current;

    public void register(Workflow flow) {
        if (workflows.putIfAbsent(flow.name, flow) != null) throw new FlowException("duplicate workflow " + flow.name);
    }

    public Workflow workflow(String name) {
        Workflow flow = workflows.get(name);
        if (flow == null) throw new FlowException("unknown workflow " + name);
        return flow;
    }

    public void focus(Workflow flow) { current = flow; }
    public Workflow current() { return current; }
}
