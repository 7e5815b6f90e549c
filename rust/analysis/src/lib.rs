//! From a language model to findings. Knows nothing of class files, source files or report formats.
//! Internal to nlgcheck: its API may change.

mod explain;
mod finding;
mod inspection;
pub mod mutation;
mod prepare;
mod reads;
pub mod rules;
mod slices;
mod solver;
mod verdict;

use anyhow::Result;
pub use finding::{Anchor, Finding, Remark, Rename, TreeNode, Witness};
use nlgcheck_model::{Language, Watch};
pub use reads::Reads;
pub use rules::{Rule, Severity};

use self::inspection::Inspection;
use self::prepare::Prepared;
use self::slices::Sliced;
use self::solver::{Solved, Solver};

/// How much to work out beyond the verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Verdicts,
    Explanations,
    /// Explanations, and programs to try on the real runtime.
    Trials,
}

pub struct Analysis {
    pub findings: Vec<Finding>,
    pub reads: Reads,
}

pub fn check(language: &Language, detail: Detail, watch: &Watch) -> Result<Analysis> {
    let prepared = Prepared::new(language);
    let sliced = Sliced::solve(&prepared, watch)?;
    let solved = match &sliced {
        Some(sliced) if sliced.proves_all() => Solver::without_faults(&prepared, watch, sliced.seen.clone()),
        _ => Solver::solve(&prepared, watch)?,
    };
    inspect(solved, sliced.as_ref(), detail, watch)
}

/// A doubt may come from one of the solver's shortcuts, so it is worth solving again without.
fn inspect((solver, mut evidence): Solved, sliced: Option<&Sliced>, detail: Detail, watch: &Watch) -> Result<Analysis> {
    evidence.faults.retain(|fault| sliced.is_none_or(|sliced| sliced.leaves_open(fault)));
    let inspection = Inspection::new(solver, &evidence, detail, watch);
    let mut sharper =
        if inspection.has_unfounded_doubt() { inspection.solver.keeping_tests(usize::MAX)? } else { None };
    if sharper.is_none() && inspection.has_fault_without_program() {
        sharper = inspection.solver.with_more_visits()?;
    }
    match sharper {
        Some(sharper) => inspect(sharper, sliced, detail, watch),
        None => apply_rules(inspection, watch),
    }
}

fn apply_rules(mut inspection: Inspection, watch: &Watch) -> Result<Analysis> {
    let findings: Vec<_> = rules::ALL.iter().flat_map(|rule| (rule.check)(&mut inspection)).collect();
    watch.proceed()?;
    let is_proved = !findings.iter().any(|finding| finding.rule.denies_proof);
    Ok(Analysis { reads: reads::count(&inspection, is_proved), findings })
}
