use std::collections::BTreeSet;

use indexmap::IndexMap;
use nlgcheck_model::{CastKind, Name, Op, short_name};

use super::bad_attribute_type::describe_cast;
use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::solver::{Fault, FaultKind};
use crate::verdict::Reason;

pub static RULE: Rule = Rule {
    name: "unproven-attribute",
    severity: Severity::Warning,
    denies_proof: true,
    summary: "This access is neither safe nor wrong by what is known.",
    explanation: r"
It is one of these:

- A write whose value is known only as an `Object`, or as another class that its readers cast to a narrower one. The
  warning stands once, at the write, and lists the casts. An ignore comment there silences them all.
- Type arguments that conflict, where no cast relies on them.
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
    let (mut findings, mut downcasts) = (Vec::new(), IndexMap::<Anchor, Vec<(Finding, Name)>>::new());
    for (faults, reason) in others {
        let target = downcast_target(inspection, faults[0], &reason);
        let finding = describe(inspection, &faults, reason);
        let Some(class) = target.filter(|_| !finding.cause.is_empty() && finding.help.is_empty()) else {
            findings.push(finding);
            continue;
        };
        for write in &finding.cause {
            downcasts.entry(write.as_written(inspection.language)).or_default().push((finding.clone(), class.clone()));
        }
    }
    findings.extend(downcasts.into_iter().filter_map(|(write, casts)| at_write(inspection, &write, casts)));
    findings.extend(at_limit);
    findings
}

/// The class of a cast that may well succeed, since too little is known of the value.
fn downcast_target(inspection: &Inspection, fault: &Fault, reason: &Reason) -> Option<Name> {
    match (inspection.op_of(fault), reason) {
        (Op::Cast { to, kind: CastKind::Checked | CastKind::Element, .. }, Reason::Unknown) => Some(to.clone()),
        _ => None,
    }
}

fn at_write(inspection: &Inspection, write: &Anchor, casts: Vec<(Finding, Name)>) -> Option<Finding> {
    let &Anchor::Site(action, site) = write else { return None };
    let name = inspection.language.actions[action].sites[site].name.as_deref().unwrap_or_default();
    let mut remarks = casts.iter().flat_map(|cast| &cast.0.related);
    let label = remarks.find(|remark| remark.anchor.as_written(inspection.language) == *write)?.text.clone();
    let classes: BTreeSet<_> = casts.iter().map(|cast| format!("`{}`", short_name(&cast.1))).collect();
    let listed = Vec::from_iter(classes.iter().cloned()).join(" or ");
    let message = format!("cannot prove that the `{name}` written here passes its casts to {listed}");
    let mut finding = inspection.finding(&RULE, (action, site), message, label);
    finding.is_about_type = true;
    finding.cause = vec![write.clone()];
    finding.related = casts.iter().map(|cast| cast.0.primary.clone()).collect();
    finding.help.push(if classes.len() == 1 {
        format!("if its class is always {listed}, cast it here; or else test it with `instanceof` before each cast")
    } else {
        "test it with `instanceof` before each cast".into()
    });
    finding
        .help
        .push(format!("if your own checks make it safe, say so with `// nlgcheck: ignore {}` on this line", RULE.name));
    finding.covers = casts.into_iter().map(|cast| cast.0).collect();
    Some(finding)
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
    if !finding.is_about_type {
        finding.cause = inspection.cause_of_doubt(faults, &reason);
    }
    let help = match reason {
        Reason::Unknown if matches!(fault.kind, FaultKind::BadCast { .. }) => return finding,
        Reason::Unknown => "it depends on code that nlgcheck could not follow".into(),
        Reason::Limit => format!(
            "the solver reached its limit of {}: check sublanguages one by one, or test fewer independent flags",
            inspection.solver.limit_hit().unwrap_or_default()
        ),
        Reason::NoFailingProgram => match inspection.earlier_eval_of_guest(fault) {
            Some(eval) => {
                let remark = "this evaluates a stored node, and nlgcheck cannot tell that it is the one read later";
                finding.related = vec![eval.clone().says(remark)];
                finding.cause = vec![eval];
                "if that node is one of the action's own children, name it as one, as in `eval $label[1]`".into()
            }
            None => "no program that was tried fails here, but the solver could not rule it out: \
                     `nlgcheck replay` tries more"
                .into(),
        },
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
            "that condition looks at what the faulty alternative writes or changes, so it may rule it out: \
             to settle it, mend that alternative anyway, or test an attribute that holds a constant"
                .into()
        }
    };
    finding.help.push(help);
    finding
}
