//! What each nonterminal needs and gives. To learn what a new production would owe, we add a *probe*: a production that
//! writes nothing. Each read that then fails in it is a *need*. A library's host is made of probes that meet the needs.

mod host;
mod needs;
mod table;

use std::collections::BTreeSet;

use anyhow::Result;
use nlgcheck_model::{ActionId, Language, Name, NonterminalId, RoleId, SiteId, Watch};

pub use self::host::HOST_MODULE;
use self::host::Probes;
pub use self::table::{Direction, Entry};
use crate::{Analysis, Detail, Severity};

pub type Sites = BTreeSet<(ActionId, SiteId)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Language,
    /// It has no start symbol, and may use nonterminals that it does not define.
    Library,
}

/// Who has to write an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Debtor {
    /// Each new production of this nonterminal, on its own node.
    Production(NonterminalId),
    /// A host's production that has this nonterminal as a child, on that child.
    Parent(NonterminalId),
    /// The host, on the root.
    Root,
}

#[derive(Clone, Debug)]
pub struct Need {
    pub debtor: Debtor,
    pub attribute: Name,
    /// The role in which to write it. `None` is before the first one.
    pub role: Option<RoleId>,
    /// The classes that its readers cast it to.
    pub read_as: BTreeSet<Name>,
    pub readers: Sites,
}

pub struct Interface {
    pub entries: Vec<Entry>,
    pub needs: Vec<Need>,
}

pub fn describe(language: &Language, kind: Kind, watch: &Watch) -> Result<Interface> {
    let needs = needs::find(language, kind, watch)?;
    Ok(Interface { entries: table::entries(language, kind, &needs, watch)?, needs })
}

/// The endemic instances that are used and not declared.
pub fn undeclared_endemics(language: &Language) -> BTreeSet<Name> {
    let ops = language.actions.iter().flat_map(|action| action.ops());
    ops.filter_map(|op| match op {
        nlgcheck_model::Op::Endemic { name, is_declared: false, .. } => Some(name.clone()),
        _ => None,
    })
    .collect()
}

pub struct CheckedLibrary {
    /// The library within its host. The findings are about this, and the library's own numbering holds in it.
    pub hosted: Language,
    pub analysis: Analysis,
    pub needs: Vec<Need>,
}

/// Errors are looked for first with a host that adds nothing to the library's own nonterminals, for plainer programs.
pub fn check_library(library: &Language, detail: Detail, watch: &Watch) -> Result<CheckedLibrary> {
    let needs = needs::find(library, Kind::Library, watch)?;
    let check = |probes| -> Result<_> {
        let hosted = host::around(library, Kind::Library, probes, &needs);
        let mut analysis = crate::check(&hosted, detail, watch)?;
        // Whether an attribute is used is for the host to say.
        analysis.findings.retain(|finding| {
            finding.rule.name != "unused-attribute"
                && (finding.rule.denies_proof || **finding.primary.anchor.module(&hosted) != *HOST_MODULE)
        });
        Ok((hosted, analysis))
    };
    let (mut hosted, mut analysis) = check(Probes::Open)?;
    if analysis.findings.iter().all(|finding| finding.rule.severity != Severity::Error) {
        (hosted, analysis) = check(Probes::All)?;
    }
    Ok(CheckedLibrary { hosted, analysis, needs })
}
