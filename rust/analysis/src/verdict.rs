//! Decides whether an access that the solver could not prove is an error, or only a doubt.

use nlgcheck_model::{Doubt, Op};

use crate::explain::{Explainer, Found, Objection, describe_choice};
use crate::solver::frame::Standing;
use crate::solver::{Fault, FaultKind, Outlook, Solver};
use crate::{Remark, Witness};

pub enum Verdict {
    /// The witness is missing if no program is small enough to show.
    Error(Option<Witness>),
    Doubt(Reason),
}

pub enum Reason {
    /// A downcast, or code that we cannot follow.
    Unknown,
    /// Only states that were joined at one of the solver's limits fail.
    Limit,
    NoFailingProgram,
    UnsupportedDeclaration,
    HostMayProvide,
    Lost(Doubt, Remark),
    /// These conditions may exclude each other, or the fault.
    Conditions(Vec<Remark>),
}

/// The faults of one kind at one access. The first is the one to describe.
pub struct Judged<'a> {
    pub faults: Vec<&'a Fault>,
    pub verdict: Verdict,
}

pub fn judge<'a>(solver: &mut Solver, explainer: &mut Explainer, mut faults: Vec<&'a Fault>) -> Judged<'a> {
    faults.sort_by_key(|fault| (fault.outlook, fault.frame.standing));
    let doubt = |faults, reason| Judged { faults, verdict: Verdict::Doubt(reason) };
    let (language, first) = (solver.prepared.language, faults[0]);
    if language.unsupported.iter().any(|unsupported| unsupported.casts_doubt) {
        return doubt(faults, Reason::UnsupportedDeclaration);
    }
    if matches!(first.kind, FaultKind::MissingEndemic) && may_be_provided(solver, first) {
        return doubt(faults, Reason::HostMayProvide);
    }
    if first.outlook == Outlook::Unknown {
        return doubt(faults, Reason::Unknown);
    }
    let is_exact = first.frame.standing == Standing::Exact;
    let mut failing: Vec<_> = faults.iter().copied().filter(|fault| fault.outlook != Outlook::Unknown).collect();
    let found = explainer.search(solver, &failing);
    let is_hopeless =
        first.outlook == Outlook::Hopeless || matches!(first.kind, FaultKind::MissingEndemic | FaultKind::BadPosition);
    let never_succeeds = matches!(first.kind, FaultKind::Missing { .. })
        && !faults.iter().any(|fault| solver.seen.can_succeed(fault.running.action, fault.site));
    let shown = match &found {
        Found::Failing(run) => {
            let describe = |index: usize| describe_choice(language, &run.needed[index].choice);
            // A closure whose time we do not know may succeed at a time that we have not tried.
            let needs_timing = run.needed.iter().any(|own| own.choice.basis.doubt == Some(Doubt::Timing));
            match run.objection.filter(|_| !(is_hopeless || never_succeeds && !needs_timing)) {
                Some(Objection::Lost(index, lost)) => return doubt(faults, Reason::Lost(lost, describe(index))),
                Some(Objection::Linked(one, other)) => {
                    return doubt(faults, Reason::Conditions(vec![describe(one), describe(other)]));
                }
                Some(Objection::Protects(index)) => {
                    let others = (0..run.needed.len()).filter(|&other| other != index);
                    return doubt(
                        faults,
                        Reason::Conditions([index].into_iter().chain(others).map(describe).collect()),
                    );
                }
                None => run.fault,
            }
        }
        Found::OnlyCandidate(_, fault) if is_hopeless => *fault,
        Found::Nothing if is_hopeless || is_exact && never_succeeds => 0,
        _ if !is_exact && solver.limit_hit().is_some() => return doubt(faults, Reason::Limit),
        _ => return doubt(faults, Reason::NoFailingProgram),
    };
    failing.swap(0, shown);
    Judged { faults: failing, verdict: Verdict::Error(explainer.witness(&found)) }
}

/// Endemic instances are attributes of the root, so an action can add one.
fn may_be_provided(solver: &Solver, fault: &Fault) -> bool {
    let actions = &solver.prepared.language.actions;
    let name = actions[fault.running.action].sites[fault.site].name.as_deref();
    let writes_it = |op: &Op| match op {
        Op::Write { attribute, .. } | Op::Expose { attribute: Some(attribute), .. } => {
            attribute.strip_prefix('$') == name
        }
        _ => false,
    };
    actions.iter().any(|action| action.unseen_writes.on_root || action.ops().any(writes_it))
}
