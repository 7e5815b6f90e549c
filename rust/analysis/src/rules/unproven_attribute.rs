use nlgcheck_model::Timing;

use super::bad_attribute_type::describe_cast;
use super::{Finding, Inspection, Rule, Severity};
use crate::solver::{Fault, FaultKind};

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
- A read in a closure that fails if the closure runs at once, but not at the end of its action.
- A fault in a state that the solver reached only after one of its limits made it less precise.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    inspection.doubts().into_iter().map(|faults| describe(inspection, &faults)).collect()
}

fn describe(inspection: &mut Inspection, faults: &[&Fault]) -> Finding {
    let fault = faults.iter().find(|fault| !matches!(fault.kind, FaultKind::BadCast { .. })).unwrap_or(&faults[0]);
    let (name, place) = inspection.describe_access(fault);
    let mut finding = match fault.kind {
        FaultKind::BadCast { .. } => describe_cast(inspection, &RULE, fault, faults, "may fail to be"),
        FaultKind::BadPosition => {
            inspection.finding_for(&RULE, fault, "cannot prove that this position exists".into(), "named")
        }
        _ => inspection.finding_for(&RULE, fault, format!("cannot prove that {name} is defined{place}"), "read"),
    };
    let reason = if inspection.language.unsupported.iter().any(|unsupported| unsupported.casts_doubt) {
        Some("the language has an unsupported declaration, which may account for this")
    } else if fault.is_certain && inspection.site_of(fault).timing != Timing::Direct {
        Some("it is in a closure, and depends on when that runs")
    } else {
        (!matches!(fault.kind, FaultKind::BadCast { .. }))
            .then_some("it depends on code or states that nlgcheck could not follow")
    };
    finding.help.extend(reason.map(String::from));
    finding
}
