use std::collections::BTreeSet;

use nlgcheck_model::{COMPUTED_CLASS, CastKind, Op, Operand, Value, erased, short_name};

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::explain::origins;
use crate::solver::{Fault, FaultKind, Prospect};

pub static RULE: Rule = Rule {
    name: "bad-attribute-type",
    severity: Severity::Error,
    denies_proof: true,
    summary: "A value reaches this cast that cannot pass it.",
    explanation: r#"
Java throws `ClassCastException` there. A read is cast to whatever type its context needs, so `int n = $1.value` is a
cast to `Integer`. The same goes for an endemic instance. The finding points at the write that gave the value, and at
the copies that carried it. The rule also covers a null that is unboxed or given to a factory such as `List.of`, and
type arguments that no object can satisfy, as when a `List<String>` is read as a `List<Integer>`.

```
Term <-- /[0-9]+/;        num: .{ $num.value = #0.text; }.
Sum <-- Sum "+" Term;     sum: .{ int right = $sum[2].value; ... }.
```

Write a value of the type that readers expect, or give the reader a guarded variant for each type.
"#,
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    inspection.errors(
        |kind| matches!(kind, FaultKind::BadCast { .. }),
        |inspection, faults| describe_cast(inspection, &RULE, faults, "cannot be"),
    )
}

/// A finding about a cast, with the writes that feed it. `verdict` completes "which … cast to".
pub(super) fn describe_cast(
    inspection: &mut Inspection,
    rule: &'static Rule,
    faults: &[&Fault],
    verdict: &str,
) -> Finding {
    const MAX_REMARKS: usize = 50;
    let fault = faults[0];
    // One read may be cast to several classes, and a value that fails one of them may pass this one.
    let demanded = |fault: &Fault| match inspection.op_of(fault) {
        Op::Cast { to, .. } => Some(to.clone()),
        _ => None,
    };
    let alike: Vec<_> = faults.iter().copied().filter(|other| demanded(other) == demanded(fault)).collect();
    let origins = origins(&mut inspection.solver, &alike);
    let Op::Cast { value, to, kind, .. } = inspection.op_of(fault) else {
        unreachable!("only a cast has such a fault")
    };
    let declared = if let Operand::Value(value) = value { Some(value) } else { None };
    let class_of = |value: &'_ Value| value.generic_class().unwrap_or("null").to_string();
    let classes: BTreeSet<_> = origins.writes.values().copied().chain(declared).map(class_of).collect();
    // Two classes of one simple name need their packages.
    let is_ambiguous = classes.iter().any(|held| short_name(held) == short_name(to));
    let show = |class: &str| {
        if is_ambiguous { class.to_string() } else { short_name(class).to_string() }
    };
    let mut held: Vec<_> = classes.iter().map(|class| format!("`{}`", show(class))).collect();
    held.sort();
    held.dedup();
    let held = if held.is_empty() { "of another type".into() } else { format!("of type {}", held.join(" or ")) };
    let (name, place) = inspection.describe_access(fault);
    let is = if declared.is_some() { "is" } else { "may be" };
    let wanted = if &**to == COMPUTED_CLASS { to.to_string() } else { format!("`{}`", show(to)) };
    let (message, label) = match kind {
        CastKind::NotNull(used) => (format!("{name}{place} may be null, which {verdict} {used}"), used.to_string()),
        CastKind::Checked => {
            (format!("{name}{place} {is} {held}, which {verdict} cast to {wanted}"), format!("cast to {wanted}"))
        }
        CastKind::Arguments | CastKind::Content | CastKind::Element => {
            (format!("{name}{place} {is} {held}, which {verdict} used as {wanted}"), format!("taken as {wanted}"))
        }
    };
    let mut finding = inspection.finding_for(rule, fault, message, &label);
    finding.is_about_type = true;
    finding.is_about_null =
        faults.iter().any(|fault| matches!(inspection.op_of(fault), Op::Cast { kind: CastKind::NotNull(_), .. }));
    finding.cause = origins.writes.keys().map(|&(action, site)| Anchor::Site(action, site)).collect();

    let writes = origins.writes.iter().map(|(&(action, site), value)| {
        Anchor::Site(action, site).says(
            value
                .generic_class()
                .map_or_else(|| "writes null".into(), |class| format!("writes a value of type `{}`", show(class))),
        )
    });
    let copies = origins.copies.iter().map(|&(action, site)| Anchor::Site(action, site).says("copied here"));
    finding.related.extend(writes.take(MAX_REMARKS).chain(copies.take(MAX_REMARKS)));
    if &**to == COMPUTED_CLASS {
        finding.help.push("to settle it, test the value with `instanceof` first".into());
    } else if fault.prospect == Prospect::Unknown {
        let mut named = classes.iter().map(|class| erased(class)).chain([erased(to)]).filter(|class| *class != "null");
        finding.help.extend(match named.find(|class| !inspection.language.types.is_fully_known(class)) {
            Some(class) => Some(format!("`{class}` or one of its supertypes is not on the class path")),
            None if *kind == CastKind::Arguments => {
                Some("no cast here relies on that type argument: declare the one that is written".into())
            }
            None => None,
        });
    }
    finding
}
