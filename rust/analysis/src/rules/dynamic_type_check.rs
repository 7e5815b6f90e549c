use nlgcheck_model::{Op, Test, simple_name};

use super::{Finding, Inspection, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "dynamic-type-check",
    severity: Severity::Note,
    denies_proof: false,
    summary: "An action's body tests an attribute with `instanceof`.",
    explanation: r"
Nothing fails here, and nlgcheck follows the test. But a guard says the same where other modules can extend it: a
module for a new type adds a variant, and the existing action stays as it is.

```
when (% $sum[1].value instanceof Integer %)
sum: .{ ... }.
```
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let tests = inspection.operations(|action, op| match op {
        Op::Test { register, test: Test::InstanceOf(class), explicit: true, site } => {
            let site = &inspection.language.actions[action].sites[*site];
            (!site.in_guard && site.helper.is_none()).then_some((&register.attribute, simple_name(class)))
        }
        _ => None,
    });
    let describe = |(action, site, (attribute, class))| {
        let message = format!("the type of `{attribute}` is tested in an action's body");
        let mut finding = inspection.finding(&RULE, (action, site), message, format!("tested against `{class}`"));
        finding.help.push("move the test into a guard, with a variant for each type".into());
        finding
    };
    tests.into_iter().map(describe).collect()
}
