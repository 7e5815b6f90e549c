package stored_rule_no_witness;

import java.util.ArrayList;
import java.util.List;
import neverlang.runtime.ASTNode;
import neverlang.runtime.Context;

public class Machine {
    public record Rule(ASTNode condition) { }

    private final List<Rule> rules = new ArrayList<>();

    public void add(Rule rule) { rules.add(rule); }

    public void run(Context ctx) {
        for (Rule rule : rules) {
            ctx.eval(rule.condition());
            if (rule.condition().<Boolean>getValue("holds")) return;
        }
    }
}
