//! Finds the sources that have been edited since they were compiled. Times tell nothing, so this compares accesses.

use std::collections::BTreeMap;

use nlgcheck_model::{Access, Action, Language, Word};
use rayon::prelude::*;

use crate::ast::{self, Unit, UnitKind};
use crate::mentions::{Mention, Outline};
use crate::{Place, Sources, Text};

/// By role and position: the variants there.
type Compiled<'a> = BTreeMap<(&'a str, i32), Vec<&'a Action>>;

impl Sources {
    /// For each module whose source differs from its classes: its name, and the first place that shows it.
    pub fn stale_modules<'a>(&'a self, language: &Language) -> Vec<(&'a str, Place<'a>)> {
        let mut modules = BTreeMap::<&str, Compiled>::new();
        for action in &language.actions {
            modules.entry(&action.module).or_default().entry((&action.role, action.position)).or_default().push(action);
        }
        let is_small = self.is_small();
        let mut units = self.units_in(|_| is_small);
        units.sort_by_key(|unit| &unit.1.name);
        // Of several sources with one name, we cannot tell which was compiled.
        let alone: Vec<_> =
            units.chunk_by(|one, other| one.1.name == other.1.name).filter(|own| own.len() == 1).collect();
        let compare = |own: &&[(&'a Text, &'a Unit)]| {
            let (text, unit) = own[0];
            Some((&*unit.name, self.difference(text, unit, modules.get(&*unit.name)?)?))
        };
        alone.par_iter().filter_map(compare).collect()
    }

    fn difference<'a>(&self, text: &'a Text, unit: &Unit, compiled: &Compiled) -> Option<Place<'a>> {
        let UnitKind::Module(module) = &unit.kind else { return None };
        let syntax = self.syntax_of(module);
        let mut written = BTreeMap::<_, Vec<_>>::new();
        for role in module.roles.iter().filter(|role| compiled.keys().any(|own| own.0 == role.name)) {
            for action in &role.actions {
                // The syntax may be in a jar, and then a label tells us nothing.
                written.entry((&*role.name, action.position.resolve(syntax)?)).or_default().push(action);
            }
        }
        let differs = |(key, actions): &(&(&str, i32), &Vec<&ast::Action>)| {
            let outlines = actions.iter().map(|action| Outline::of(&text.content, action, syntax));
            let mentions: Vec<_> = outlines.flat_map(|outline| outline.mentions).collect();
            let is_java = actions.iter().all(|action| action.language.is_none());
            compiled.get(key).is_none_or(|own| {
                is_java && (has_new_access(&mentions, own) || has_lost_access(&mentions, actions, own))
            })
        };
        let edited = written.iter().find(differs).map(|(_, actions)| actions[0].header.clone());
        let removed = || compiled.keys().any(|key| !written.contains_key(key)).then(|| unit.name_span.clone());
        Some(Place { text, span: edited.or_else(removed)? })
    }
}

/// Each `$node.name` puts its name into the class.
fn has_new_access(mentions: &[Mention], compiled: &[&Action]) -> bool {
    let Some(literals) = compiled.iter().map(|action| action.literals.as_deref()).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let names: Vec<_> = mentions.iter().filter(|own| own.is_sugar).filter_map(|own| own.name.map(Word::of)).collect();
    let count = |words: &[Word], word: &Word| words.iter().filter(|&other| other == word).count();
    let literals = literals.concat();
    names.iter().any(|name| count(&names, name) > count(&literals, name))
}

fn has_lost_access(mentions: &[Mention], written: &[&ast::Action], compiled: &[&Action]) -> bool {
    let is_mentioned = |access: Access, name: Option<&str>| {
        mentions.iter().any(|own| own.access == access && (!own.is_sugar || own.name == name))
    };
    let calls = |method: &str| mentions.iter().any(|own| own.name.is_some_and(|name| name.starts_with(method)));
    let sites = compiled.iter().flat_map(|action| &action.sites);
    sites.filter(|site| site.helper.is_none() && site.written_in.is_none()).any(|site| match site.access {
        Access::Write => !is_mentioned(Access::Write, site.name.as_deref()) && !calls("setValues"),
        Access::Eval => {
            !is_mentioned(Access::Eval, None)
                && !calls("eval")
                && !written.iter().any(|action| action.evaluates_children)
        }
        _ => false,
    })
}
