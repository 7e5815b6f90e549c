use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::explain::nearest;
use crate::solver::{Fault, FaultKind};

pub static RULE: Rule = Rule {
    name: "missing-endemic",
    severity: Severity::Error,
    denies_proof: true,
    summary: "`$$X` is read, and the language declares no `X`.",
    explanation: r"
Endemic instances are attributes of the root, so Neverlang throws `UndefinedAttributeException` there.

Add the endemic slice that declares the instance to the language's `endemic slices`, or correct the name. If the
host program provides the instance, declare it in the `endemics` setting (`--endemic NAME=TYPE`).
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    inspection.errors(|kind| matches!(kind, FaultKind::MissingEndemic), describe)
}

fn describe(inspection: &mut Inspection, faults: &[&Fault]) -> Finding {
    let fault = faults[0];
    let language = inspection.language;
    let name = inspection.site_of(fault).name.as_deref().unwrap_or_default();
    let mut finding = inspection.finding_for(
        &RULE,
        fault,
        format!("`{}` declares no endemic instance `{name}`", language.name),
        "read",
    );
    finding
        .related
        .push(Anchor::Unit(language.name.clone()).says(format!("none of its endemic slices declares `{name}`")));
    finding.help.extend(nearest(name, language.endemics.keys()).map(|near| format!("did you mean `$${near}`?")));
    finding
        .help
        .push(format!("if the host program provides it, declare it in the `endemics` setting (--endemic {name}=TYPE)"));
    finding.cause = vec![Anchor::Unit(format!("$${name}").into())];
    finding
}
