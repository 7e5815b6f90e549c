//! From a language model to findings. Knows nothing of class files, source files or report formats.
//! Internal to nlgcheck: its API may change.

mod explain;
mod finding;
mod inspection;
pub mod mutation;
mod prepare;
pub mod rules;
mod slices;
mod solver;
mod verdict;

use anyhow::Result;
pub use finding::{Anchor, Finding, Remark, Rename, TreeNode, Witness};
use nlgcheck_model::{Language, Watch};
pub use rules::{Rule, Severity};

use self::inspection::Inspection;
use self::prepare::Prepared;
use self::slices::Sliced;
use self::solver::{Evidence, Fault, Solver};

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

#[derive(Clone, Copy, Debug, Default)]
pub struct Reads {
    pub all: usize,
    pub proved: usize,
    /// The proved reads whose type arguments could not be compared.
    pub up_to_erasure: usize,
}

pub fn check(language: &Language, detail: Detail, watch: &Watch) -> Result<Analysis> {
    let prepared = Prepared::new(language);
    let sliced = Sliced::solve(&prepared, watch)?;
    let is_open = |fault: &Fault| sliced.as_ref().is_none_or(|sliced| sliced.leaves_open(fault));
    let (solver, mut evidence) = match &sliced {
        Some(sliced) if sliced.proves_all() => {
            (Solver::having_seen(&prepared, watch, sliced.seen.clone()), Evidence::default())
        }
        _ => Solver::solve(&prepared, watch)?,
    };
    evidence.faults.retain(is_open);
    let inspection = Inspection::new(solver, &evidence, detail, watch);
    if inspection.has_fault_without_program()
        && let Some((closer, mut evidence)) = inspection.solver.look_closer()?
    {
        evidence.faults.retain(is_open);
        return apply_rules(Inspection::new(closer, &evidence, detail, watch), watch);
    }
    apply_rules(inspection, watch)
}

fn apply_rules(mut inspection: Inspection, watch: &Watch) -> Result<Analysis> {
    let findings: Vec<_> = rules::ALL.iter().flat_map(|rule| (rule.check)(&mut inspection)).collect();
    watch.proceed()?;
    let is_proved = !findings.iter().any(|finding| finding.rule.denies_proof);
    Ok(Analysis { reads: inspection.count_reads(is_proved), findings })
}
