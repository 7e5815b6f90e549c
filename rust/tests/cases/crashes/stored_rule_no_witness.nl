// Rules are collected into records that hold their condition's node, and a helper runs them; a negation forgets to evaluate its operand.
//! java 17
module stored_rule_no_witness.M {
    imports { java.util.List; neverlang.utils.AttributeList; }
    reference syntax {
        prog: Program <-- Rules;
              Rules <-- Rule Rules;
              Rules <-- Rule;
        rule: Rule <-- "on" Sense;
        wall: Sense <-- "wall";
        not:  Sense <-- "not" Sense;
    }
    role(collect) {
        prog: .{
            List<Machine.Rule> rules = AttributeList.collectFrom($prog[1], "rule");
            rules.forEach($$Machine::add);
        }.
        rule: .{ $rule.rule = new Machine.Rule($rule[1]); }.
    }
    role(run) {
        prog: .{ $$Machine.run($ctx); }.
        wall: .{ $wall.holds = true; }.
        not: .{
            boolean inner = $not[1].holds; //~ missing-attribute
            $not.holds = !inner;
        }.
    }
}
endemic slice stored_rule_no_witness.E { declare { Machine: stored_rule_no_witness.Machine; } }
language L { slices stored_rule_no_witness.M endemic slices stored_rule_no_witness.E roles syntax < collect <+ run }
