//! Decides whether an access that the solver could not prove is an error, or only a doubt.

use nlgcheck_model::{CastKind, Doubt, Op};

use crate::explain::{Excuse, Explainer, Found, describe_choice};
use crate::solver::frame::Standing;
use crate::solver::{Fault, FaultKind, Observations, Prospect, Solver};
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

/// `None` if there is nothing to report: a null is no part of a proof, unless a program is seen to fail on it.
pub fn judge<'a>(solver: &mut Solver, explainer: &mut Explainer, mut faults: Vec<&'a Fault>) -> Option<Judged<'a>> {
    faults.sort_by_key(|fault| (fault.prospect, fault.frame.standing));
    let mut failing: Vec<_> = faults.iter().copied().filter(|fault| fault.prospect != Prospect::Unknown).collect();
    match verdict_on(solver, explainer, faults[0], &mut failing) {
        // A value of unknown class leaves this cast open anyway, and that is the cause that a user can settle.
        Verdict::Doubt(Reason::NoFailingProgram | Reason::Conditions(_))
            if faults.iter().any(|fault| is_downcast(solver, fault)) =>
        {
            faults.retain(|fault| is_downcast(solver, fault));
            Some(Judged { faults, verdict: Verdict::Doubt(Reason::Unknown) })
        }
        Verdict::Doubt(reason) => {
            let count = faults.len();
            faults.retain(|fault| {
                !matches!(fault.op(solver.prepared.language), Op::Cast { kind: CastKind::NotNull(_), .. })
            });
            let reason = if faults.len() < count && faults.first()?.prospect == Prospect::Unknown {
                Reason::Unknown
            } else {
                reason
            };
            Some(Judged { faults, verdict: Verdict::Doubt(reason) })
        }
        error => Some(Judged { faults: failing, verdict: error }),
    }
}

fn is_downcast(solver: &Solver, fault: &Fault) -> bool {
    fault.prospect == Prospect::Unknown
        && matches!(fault.op(solver.prepared.language), Op::Cast { kind: CastKind::Checked, .. })
}

/// A fault is an error unless something can excuse it. Moves the fault that a program shows to the front of `failing`.
fn verdict_on(solver: &mut Solver, explainer: &mut Explainer, first: &Fault, failing: &mut [&Fault]) -> Verdict {
    if let Some(reason) = unseen_excuse(solver, first) {
        return Verdict::Doubt(reason);
    }
    let found = explainer.search(solver, failing);
    if let Some(reason) = excuse(solver, &found, failing)
        && !is_inexcusable(solver, explainer, failing)
    {
        return Verdict::Doubt(reason);
    }
    failing.swap(0, found.fault());
    let witness = explainer.witness(&found);
    if witness.as_ref().is_some_and(|witness| witness.confirmed) {
        explainer.note_failing_program(failing[0]);
    }
    Verdict::Error(witness)
}

/// What we cannot see may supply the attribute, or a value of the right class.
fn unseen_excuse(solver: &Solver, fault: &Fault) -> Option<Reason> {
    if solver.prepared.language.unsupported.iter().any(|unsupported| unsupported.casts_doubt) {
        Some(Reason::UnsupportedDeclaration)
    } else if matches!(fault.kind, FaultKind::MissingEndemic) && may_be_provided(solver, fault) {
        Some(Reason::HostMayProvide)
    } else {
        (fault.prospect == Prospect::Unknown).then_some(Reason::Unknown)
    }
}

/// The failing run needs a condition that may rule it out, or there is no such run.
fn excuse(solver: &Solver, found: &Found, faults: &[&Fault]) -> Option<Reason> {
    let is_exact = faults[0].frame.standing == Standing::Exact;
    let Found::Failing(run) = found else {
        return match found {
            Found::Nothing if is_exact && never_succeeds(solver, faults) => None,
            _ if !is_exact && solver.limit_hit().is_some() => Some(Reason::Limit),
            _ => Some(Reason::NoFailingProgram),
        };
    };
    let describe = |index: usize| describe_choice(solver.prepared.language, &run.needed[index].choice);
    match run.excuse? {
        Excuse::Lost(index, doubt @ (Doubt::Timing | Doubt::Shape)) => Some(Reason::Lost(doubt, describe(index))),
        // With no sound alternative, a condition has nothing to tell apart.
        _ if never_succeeds(solver, faults) => None,
        _ if run.is_first_failure() && only_succeeds_after_fault(solver, faults) => None,
        Excuse::Lost(index, doubt) => Some(Reason::Lost(doubt, describe(index))),
        Excuse::Linked(one, other) => Some(Reason::Conditions(vec![describe(one), describe(other)])),
        Excuse::TellsApart(_) if fails_on_each_first_visit(solver, faults) => None,
        Excuse::TellsApart(index) => Some(Reason::Conditions(vec![describe(index)])),
    }
}

fn never_succeeds(solver: &Solver, faults: &[&Fault]) -> bool {
    faults.iter().all(|fault| match fault.kind {
        FaultKind::Missing { .. } => !solver.seen.can_succeed(fault.running.action, fault.site),
        FaultKind::BadCast { .. } => !solver.seen.can_pass(fault.running.action, fault.site),
        _ => false,
    })
}

/// As when the end of a list forgets an attribute: the other productions write it only after they have read it there.
fn only_succeeds_after_fault(solver: &Solver, faults: &[&Fault]) -> bool {
    let finds_nothing =
        |seen: &Observations| faults.iter().all(|fault| !seen.can_succeed(fault.running.action, fault.site));
    matches!(faults[0].kind, FaultKind::Missing { .. }) && solver.seen_until_first_fault().is_some_and(finds_nothing)
}

/// No production is a sound alternative then: the read can only find what another visit has left.
fn fails_on_each_first_visit(solver: &Solver, faults: &[&Fault]) -> bool {
    let never_finds_it = |fault: &&Fault| {
        matches!(fault.kind, FaultKind::Missing { .. })
            && !solver.seen.can_succeed_at_first(fault.running.action, fault.site)
    };
    faults.iter().all(never_finds_it)
        && faults.iter().any(|fault| solver.summaries[fault.job.summary].may_be_first_visit())
}

/// Nothing excuses a name that no code writes or declares, or a write of a near name that nothing reads.
fn is_inexcusable(solver: &mut Solver, explainer: &Explainer, faults: &[&Fault]) -> bool {
    faults[0].prospect == Prospect::NeverWritten
        || matches!(faults[0].kind, FaultKind::MissingEndemic | FaultKind::BadPosition)
        || explainer.has_misspelt_write(solver, faults)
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
