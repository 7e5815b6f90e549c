use super::bad_attribute_type::describe_cast;
use super::{Finding, Inspection, Rule, Severity};
use crate::solver::{Fault, FaultKind};
use crate::verdict::Reason;

pub static RULE: Rule = Rule {
    name: "unproven-attribute",
    severity: Severity::Warning,
    denies_proof: true,
    summary: "This access is neither safe nor wrong by what is known.",
    explanation: r"
It is one of these:

- A downcast that may succeed, as when a writer stores an `Object`. Cast the value where it is written.
- A cast between classes that are not all on the class path. Add their jars.
- A read of an attribute that only unseen code may have written. See the `unanalysed-code` warning beside it.
- A failure that needs conditions which may exclude each other, as when a check of one flag guards both the write and
  the read. The warning names the conditions.
- A failure that depends on something that nlgcheck lost track of, such as when a closure runs.
- A state that the solver could not rule out, although no program that was tried gets there.
- One of the solver's limits. One warning names it, and lists the accesses that it leaves open.

`nlgcheck replay` tries programs on your runtime, and one that fails settles the matter.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let (limited, others): (Vec<_>, Vec<_>) =
        inspection.doubts().into_iter().partition(|doubt| matches!(doubt.1, Reason::Limit));
    let mut limited = limited.into_iter().map(|(faults, reason)| describe(inspection, &faults, reason));
    let at_limit = limited.next().map(|mut first| {
        first.related = limited.map(|other| other.primary.anchor.says(other.message)).collect();
        first
    });
    others.into_iter().map(|(faults, reason)| describe(inspection, &faults, reason)).chain(at_limit).collect()
}

fn describe(inspection: &mut Inspection, faults: &[&Fault], reason: Reason) -> Finding {
    let fault = faults[0];
    let (name, place) = inspection.describe_access(fault);
    let mut finding = match fault.kind {
        FaultKind::BadCast { .. } => describe_cast(inspection, &RULE, faults, "may fail to be"),
        FaultKind::BadPosition => {
            inspection.finding_for(&RULE, fault, "cannot prove that this position exists".into(), "named")
        }
        _ => inspection.finding_for(&RULE, fault, format!("cannot prove that {name} is defined{place}"), "read"),
    };
    finding.trials = inspection.trials(faults);
    finding.cause.clear();
    let help = match reason {
        Reason::Unknown if matches!(fault.kind, FaultKind::BadCast { .. }) => return finding,
        Reason::Unknown => "it depends on code that nlgcheck could not follow".into(),
        Reason::Limit => format!(
            "the solver reached its limit of {}: check sublanguages one by one, or test fewer independent flags",
            inspection.solver.limit_hit().unwrap_or_default()
        ),
        Reason::NoFailingProgram => "no program that was tried fails here, but the solver could not rule it out".into(),
        Reason::UnsupportedDeclaration => {
            "the language has an unsupported declaration, which may account for this".into()
        }
        Reason::HostMayProvide => {
            "an action writes on the root, and may add it: if so, declare it in the `endemics` setting (--endemic)"
                .into()
        }
        Reason::Lost(doubt, condition) => {
            finding.related.push(condition.anchor.says(format!("it fails if {}", condition.text)));
            format!("it depends on {}", doubt.reason())
        }
        Reason::Conditions(conditions) => {
            for remark in conditions.into_iter().map(|own| own.anchor.says(format!("it fails only if {}", own.text))) {
                if !finding.related.contains(&remark) {
                    finding.related.push(remark);
                }
            }
            "that may be the very check that keeps it safe: to settle it, store what is checked in an attribute and test that".into()
        }
    };
    finding.help.push(help);
    finding
}
