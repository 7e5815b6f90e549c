//! From a language model to findings. Knows nothing of class files, source files or report formats.
//! Internal to nlgcheck: its API may change.

mod explain;
mod finding;
mod inspection;
pub mod interface;
pub mod mutation;
mod prepare;
mod reads;
pub mod rules;
mod slices;
mod solver;
mod verdict;

use anyhow::Result;
pub use explain::nearest;
pub use finding::{Anchor, Finding, Remark, Rename, TreeNode, Witness};
use nlgcheck_model::{Language, Watch};
pub use reads::Reads;
pub use rules::{Rule, Severity};

use self::inspection::Inspection;
use self::prepare::Prepared;
use self::prepare::distinctions::Remembered;
use self::slices::Sliced;
use self::solver::{Problem, Proof, Prospect, Solved, Solver};

/// What one more attempt to remove a doubt may take, in frames handled.
const MAX_WORK_FOR_DOUBTS: usize = 300_000;

/// How much to work out beyond the verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Verdicts,
    Explanations,
    /// Explanations, and programs to try on the real runtime.
    Trials,
}

/// For the last attempt, which remembers every test.
const MORE_WORK_FOR_ALL_TESTS: usize = 700_000;

pub struct Analysis {
    pub findings: Vec<Finding>,
    pub reads: Reads,
}

impl Analysis {
    /// Whether every read finds its attribute, whatever may be said of its type.
    pub fn is_defined(&self) -> bool {
        are_all_defined(&self.findings)
    }
}

fn are_all_defined(findings: &[Finding]) -> bool {
    findings.iter().all(|finding| !finding.rule.denies_proof || finding.is_about_type)
}

/// Tries the cheapest ways first: each is sound, and a later one can only remove doubts.
pub fn check(language: &Language, detail: Detail, watch: &Watch) -> Result<Analysis> {
    let prepared = &Prepared::new(language);
    let whole = Problem { prepared, remembered: Remembered::All, watch };
    let rough = whole.remembering(Remembered::Nothing);
    let mut is_too_costly = false;
    for &remembered in ways_to_prove(prepared) {
        match Solver::prove_if_cheap(whole.remembering(remembered))? {
            Proof::Found(seen) => {
                let solved = Solver::without_faults(rough, seen);
                return inspect(solved, None, detail, watch).map(|inspected| inspected.analysis);
            }
            Proof::MetFault => {}
            Proof::TooCostly => is_too_costly = true,
        }
    }
    // This attempt remembers more than those, on a smaller budget.
    if !is_too_costly && let Some(solved) = Solver::solve_if_cheap_or_faulty(whole)? {
        return inspect(solved, None, detail, watch).map(|inspected| inspected.analysis);
    }
    let Some(solved) = Solver::solve(rough)? else { return Ok(unsolved(language)) };
    let mut sliced = Sliced::of(&solved);
    if !sliced.proves_all() {
        sliced = sliced.with_each_group(whole, &solved)?;
    }
    if sliced.proves_all() {
        let solved = Solver::without_faults(whole, sliced.seen);
        return inspect(solved, None, detail, watch).map(|inspected| inspected.analysis);
    }
    let first = inspect(solved, Some(&sliced), detail, watch)?;
    if first.is_settled || prepared.attributes.tested_groups().is_empty() {
        return Ok(first.analysis);
    }
    match Solver::solve_if_cheap(whole, None, MORE_WORK_FOR_ALL_TESTS)? {
        Some(solved) => inspect(solved, Some(&sliced), detail, watch).map(|inspected| inspected.analysis),
        None => Ok(first.analysis),
    }
}

/// The likelier goes first. Remembering nothing is cheaper, but cannot see that a guard keeps a cast safe.
fn ways_to_prove(prepared: &Prepared) -> &'static [Remembered] {
    if prepared.attributes.tested_groups().is_empty() {
        &[Remembered::Nothing]
    } else if prepared.has_guarded_cast() {
        &[Remembered::Written, Remembered::Nothing]
    } else {
        &[Remembered::Nothing, Remembered::Written]
    }
}

struct Inspected {
    analysis: Analysis,
    /// Whether a sharper solution could remove none of its doubts.
    is_settled: bool,
}

fn unsolved(language: &Language) -> Analysis {
    Analysis { findings: vec![rules::past_solver_limit(language)], reads: reads::none_proved(language) }
}

/// A doubt may come from one of the solver's shortcuts, so it is worth solving again without.
fn inspect(
    (solver, mut evidence): Solved,
    sliced: Option<&Sliced>,
    detail: Detail,
    watch: &Watch,
) -> Result<Inspected> {
    evidence.faults.retain(|fault| sliced.is_none_or(|sliced| sliced.leaves_open(fault)));
    let mut inspection = Inspection::new(solver, &evidence, detail, watch);
    let is_settled = !inspection.has_unfounded_finding();
    // Sharper tables may show a program for a fault that stays, but no program shows a downcast to fail.
    let are_all_downcasts = evidence.faults.iter().all(|fault| fault.prospect == Prospect::Unknown);
    let suspects = are_all_downcasts.then_some(&evidence.faults[..]);
    let mut sharper = if is_settled { None } else { inspection.solver.keeping_tests(MAX_WORK_FOR_DOUBTS, suspects)? };
    if sharper.is_none() && !is_settled && inspection.has_fault_without_program() {
        sharper = inspection.solver.with_more_visits()?;
    }
    match sharper {
        Some(sharper) => inspect(sharper, sliced, detail, watch),
        None => Ok(Inspected { is_settled, analysis: apply_rules(inspection, watch)? }),
    }
}

fn apply_rules(mut inspection: Inspection, watch: &Watch) -> Result<Analysis> {
    let mut findings: Vec<_> = rules::ALL.iter().flat_map(|rule| (rule.check)(&mut inspection)).collect();
    explain::name_debts(inspection.language, &mut findings);
    watch.proceed()?;
    Ok(Analysis { reads: reads::count(&inspection, are_all_defined(&findings)), findings })
}
