use super::{Finding, Inspection, Rule, Severity};
use crate::solver::{Fault, FaultKind};

pub static RULE: Rule = Rule {
    name: "missing-attribute",
    severity: Severity::Error,
    denies_proof: true,
    summary: "Some program reaches this read with the attribute undefined, and nothing catches it.",
    explanation: r#"
Neverlang throws `UndefinedAttributeException` there. The finding points at whatever leaves the attribute out, and
shows a shortest program that fails.

```
Sum <-- Sum "+" Term;     sum: .{ int right = $sum[2].value; ... }.
Term <-- /[a-z]+/;        var: .{ $var.valeu = $$Env.get(#0.text); }.
```

Write the attribute in every production and on every branch, `eval` the node before reading it, or order the roles
so that the writer runs first. If the attribute is optional, read it with `getOptValue`.
"#,
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    inspection.errors(|kind| matches!(kind, FaultKind::Missing { .. }), describe)
}

fn describe(inspection: &mut Inspection, faults: &[&Fault]) -> Finding {
    let (name, place) = inspection.describe_access(faults[0]);
    inspection.finding_for(&RULE, faults[0], format!("{name} may be undefined{place}"), "read")
}
