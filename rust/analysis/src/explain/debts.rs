//! A production that lacks what another module reads mostly lacks more than one thing, so its help names them all.

use std::collections::{BTreeMap, BTreeSet};

use nlgcheck_model::{Language, Name, Op, ProductionId, Slot};

use crate::{Anchor, Finding};

const MAX_DEBTORS: usize = 3;

pub fn name_debts(language: &Language, findings: &mut [Finding]) {
    let mut debts = BTreeMap::<ProductionId, BTreeSet<String>>::new();
    for finding in findings.iter().filter(|finding| !finding.is_about_type) {
        let (Some(attribute), Some(reading)) = (&finding.attribute, &finding.role) else { continue };
        for debtor in debtors(finding) {
            let role = usual_role(language, attribute).unwrap_or(reading);
            debts.entry(debtor).or_default().insert(format!("`{attribute}` in role `{role}`"));
        }
    }
    for finding in findings {
        let reader = finding.primary.anchor.module(language);
        let foreign = debtors(finding).filter(|&debtor| language.grammar.productions[debtor].module != *reader);
        let describe = |debtor| {
            let owed = Vec::from_iter(debts.get(&debtor)?.iter().cloned()).join(", ");
            Some(format!("`{}` still owes {owed}", language.grammar.describe(debtor)))
        };
        let help: Vec<_> = foreign.take(MAX_DEBTORS).filter_map(describe).collect();
        finding.help.extend(help);
    }
}

fn debtors(finding: &Finding) -> impl Iterator<Item = ProductionId> {
    finding.cause.iter().filter_map(|anchor| if let Anchor::Production(id) = anchor { Some(*id) } else { None })
}

fn usual_role<'l>(language: &'l Language, name: &Name) -> Option<&'l Name> {
    let is_write = |op: &Op| matches!(op, Op::Write { slot: Slot::HEAD, attribute, .. } if attribute == name);
    let (_, writer) = language.bindings().find(|(_, binding)| language.actions[binding.action].ops().any(is_write))?;
    Some(&language.roles[writer.role])
}
