//! From a language model to findings. Knows nothing of class files, source files or report formats.

mod explain;
mod finding;
mod inspection;
pub mod mutation;
mod prepare;
pub mod rules;
mod solver;

use anyhow::Result;
pub use finding::{Anchor, Finding, Remark, TreeNode, Witness};
use nlgcheck_model::{Language, Watch};
pub use rules::{Rule, Severity};

use self::inspection::Inspection;
use self::prepare::Prepared;
use self::solver::Solver;

/// Causes and failing programs never change a verdict, so they can be left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Verdicts,
    Explanations,
}

pub fn check(language: &Language, detail: Detail, watch: &Watch) -> Result<Vec<Finding>> {
    let prepared = Prepared::new(language);
    let (solver, evidence) = Solver::solve(&prepared, watch)?;
    let mut inspection = Inspection::new(solver, &evidence, detail, watch);
    let findings = rules::ALL.iter().flat_map(|rule| (rule.check)(&mut inspection)).collect();
    watch.proceed()?;
    Ok(findings)
}
