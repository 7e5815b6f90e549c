use std::collections::BTreeSet;

use nlgcheck_model::{Op, Operand, simple_name};

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::explain::origins;
use crate::solver::{Fault, FaultKind};

pub static RULE: Rule = Rule {
    name: "bad-attribute-type",
    severity: Severity::Error,
    denies_proof: true,
    summary: "A value reaches this cast that cannot pass it.",
    explanation: r#"
Java throws `ClassCastException` there. A read is cast to whatever type its context needs, so `int n = $1.value` is a
cast to `Integer`. The same goes for an endemic instance. The finding points at the write that gave the value, and at
the copies that carried it.

```
Term <-- /[0-9]+/;        num: .{ $num.value = #0.text; }.
Sum <-- Sum "+" Term;     sum: .{ int right = $sum[2].value; ... }.
```

Write a value of the type that readers expect, or give the reader a guarded variant for each type.
"#,
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let errors = inspection.errors(|kind| matches!(kind, FaultKind::BadCast { .. }));
    let explain = |faults: Vec<_>| {
        inspection.explained(&faults, |inspection, fault| describe_cast(inspection, &RULE, fault, &faults, "cannot be"))
    };
    errors.into_iter().map(explain).collect()
}

/// A finding about a cast, with the writes that feed it. `verdict` completes "which … cast to".
pub(super) fn describe_cast(
    inspection: &mut Inspection,
    rule: &'static Rule,
    fault: &Fault,
    faults: &[&Fault],
    verdict: &str,
) -> Finding {
    const MAX_REMARKS: usize = 50;
    let origins = origins(&mut inspection.solver, faults);
    let (declared, to) = match inspection.op_of(fault) {
        Op::Cast { value: Operand::Value(value), to, .. } => (Some(value), &**to),
        Op::Cast { to, .. } => (None, &**to),
        _ => (None, ""),
    };
    let classes: BTreeSet<_> =
        origins.writes.values().copied().chain(declared).filter_map(|value| value.class()).collect();
    // Two classes of one simple name need their packages.
    let show = |class: &str| {
        if classes.iter().any(|held| simple_name(held) == simple_name(to)) {
            class.to_string()
        } else {
            simple_name(class).into()
        }
    };
    let held: Vec<_> = classes.iter().map(|class| format!("`{}`", show(class))).collect();
    let held = if held.is_empty() { "of another type".into() } else { format!("of type {}", held.join(" or ")) };
    let (name, place) = inspection.describe_access(fault);
    let is = if declared.is_some() { "is" } else { "may be" };
    let message = format!("{name}{place} {is} {held}, which {verdict} cast to `{}`", show(to));
    let mut finding = inspection.finding_for(rule, fault, message, &format!("cast to `{}`", show(to)));

    let writes = origins.writes.iter().map(|(&(action, site), value)| {
        Anchor::Site(action, site).says(format!("writes a value of type `{}`", show(value.class().unwrap_or_default())))
    });
    let copies = origins.copies.iter().map(|&(action, site)| Anchor::Site(action, site).says("copied here"));
    finding.related.extend(writes.take(MAX_REMARKS).chain(copies.take(MAX_REMARKS)));
    let unknown = classes
        .iter()
        .chain([&to])
        .find(|class| !inspection.language.types.is_fully_known(class))
        .filter(|_| !fault.is_certain);
    finding.help.extend(unknown.map(|class| format!("`{class}` or one of its supertypes is not on the class path")));
    finding
}
