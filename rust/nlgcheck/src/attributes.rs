//! From what the analysis knows of each nonterminal to its page in the manual.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use nlgcheck_analysis::interface::{self, Debtor, Direction, Entry, Kind, Sites};
use nlgcheck_analysis::{Anchor, nearest};
use nlgcheck_model::{LABEL_MARK, Language, Name, NonterminalId, Symbol, Watch};
use nlgcheck_report::Location;
use nlgcheck_report::manual::{Attribute, Chapter, Manual, Need, Nonterminal, Production, Word};

use crate::Project;
use crate::locate::Locator;

/// `only` picks one nonterminal.
pub fn manual(project: &Project, only: Option<&str>, watch: &Watch) -> Result<Manual> {
    let read = project.read_languages(watch)?;
    let languages = read.readable.iter().map(|language| (language, Kind::Language));
    let mut chapters = Vec::new();
    for (language, kind) in languages.chain(read.libraries.iter().map(|library| (library, Kind::Library))) {
        watch.report(format!("describing {}", language.name))?;
        chapters.push(chapter(language, kind, &Locator::new(project.inputs, &project.sources, language), watch)?);
    }
    let Some(only) = only else { return Ok(Manual { chapters }) };
    let names: BTreeSet<_> =
        chapters.iter().flat_map(|own| &own.nonterminals).map(|own| Name::from(&*own.name)).collect();
    if !names.contains(only) {
        match nearest(only, &names) {
            Some(near) => bail!("there is no nonterminal `{only}`: did you mean `{near}`?"),
            None => bail!("there is no nonterminal `{only}`: name one of {}", Vec::from_iter(names).join(", ")),
        }
    }
    chapters.iter_mut().for_each(|chapter| chapter.nonterminals.retain(|own| own.name == only));
    chapters.retain(|chapter| !chapter.nonterminals.is_empty());
    Ok(Manual { chapters })
}

fn chapter(language: &Language, kind: Kind, locator: &Locator, watch: &Watch) -> Result<Chapter> {
    let interface = interface::describe(language, kind, watch)?;
    let needs = needs(language, &interface.needs, locator);
    let grammar = &language.grammar;
    let is_written = |id: &NonterminalId| {
        !grammar.is_repetition(*id)
            && !grammar.nonterminals[*id].is_opaque
            && (kind == Kind::Language || *id != language.start)
    };
    let describe = |id: NonterminalId| {
        let name = grammar.nonterminals[id].name.to_string();
        let entries = |direction| {
            let mut own: Vec<_> =
                interface.entries.iter().filter(|own| own.nonterminal == id && own.direction == direction).collect();
            own.sort_by_key(|entry| (language.pass_of(entry.role), entry.role, &entry.attribute));
            own.into_iter().map(|entry| attribute(language, entry, locator)).collect()
        };
        let owed = |by: &str| {
            needs.iter().filter(|need| need.by == by && need.nonterminal.as_ref() == Some(&name)).cloned().collect()
        };
        Nonterminal {
            is_open: grammar.is_undefined(id),
            productions: grammar.nonterminals[id]
                .productions
                .iter()
                .map(|&own| production(language, own, locator))
                .collect(),
            given: entries(Direction::Given),
            gives: entries(Direction::Gives),
            owes: owed("production"),
            parent_owes: owed("parent"),
            name,
        }
    };
    let mut nonterminals: Vec<_> =
        (0..grammar.nonterminals.len()).map(NonterminalId::new).filter(is_written).map(describe).collect();
    nonterminals.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(Chapter {
        name: language.name.to_string(),
        is_library: kind == Kind::Library,
        roles: language.roles.iter().map(ToString::to_string).collect(),
        host_owes: needs.iter().filter(|need| need.nonterminal.is_none() && kind == Kind::Library).cloned().collect(),
        nonterminals,
    })
}

fn production(language: &Language, id: nlgcheck_model::ProductionId, locator: &Locator) -> Production {
    let (grammar, own) = (&language.grammar, &language.grammar.productions[id]);
    let word = |symbol: &Symbol| match symbol {
        Symbol::Nonterminal(child) => Word::Nonterminal(grammar.nonterminals[*child].name.to_string()),
        Symbol::Keyword(keyword) => Word::Keyword(keyword.to_string()),
        Symbol::Regex(pattern) => Word::Regex(pattern.to_string()),
    };
    let location = locator.location(&Anchor::Production(id));
    Production { symbols: own.symbols.iter().map(word).collect(), module: own.module.to_string(), location }
}

fn attribute(language: &Language, entry: &Entry, locator: &Locator) -> Attribute {
    let types: BTreeSet<_> =
        entry.types.iter().map(|class| class.as_deref().map_or("null".into(), without_label)).collect();
    Attribute {
        name: entry.attribute.to_string(),
        role: language.roles[entry.role].to_string(),
        types: types.into_iter().collect(),
        always: entry.is_always,
        written: locations(&entry.writers, locator),
        read: locations(&entry.readers, locator),
    }
}

/// A label tells one closure or node from another, and means nothing to a reader.
fn without_label(class: &str) -> String {
    let Some((name, label)) = class.split_once(LABEL_MARK) else { return class.into() };
    format!("{name}{}", label.find('<').map_or("", |arguments| &label[arguments..]))
}

fn locations(sites: &Sites, locator: &Locator) -> Vec<Location> {
    let all: BTreeSet<_> = sites.iter().map(|&(action, site)| locator.location(&Anchor::Site(action, site))).collect();
    all.into_iter().collect()
}

/// The attributes that are needed, in the order of the roles, and then the endemic instances.
pub fn needs(language: &Language, needs: &[interface::Need], locator: &Locator) -> Vec<Need> {
    let mut needs = Vec::from_iter(needs);
    needs.sort_by_key(|need| (need.debtor, need.role.and_then(|role| language.pass_of(role))));
    let attributes = needs.into_iter().map(|need| {
        let (by, node) = match need.debtor {
            Debtor::Production(node) => ("production", Some(node)),
            Debtor::Parent(node) => ("parent", Some(node)),
            Debtor::Root => ("root", None),
        };
        Need {
            by,
            nonterminal: node.map(|node| language.grammar.nonterminals[node].name.to_string()),
            name: need.attribute.to_string(),
            role: need.role.map(|role| language.roles[role].to_string()),
            read_as: need.read_as.iter().map(ToString::to_string).collect(),
            read: locations(&need.readers, locator),
        }
    });
    let endemic = |name: Name| Need { by: "endemic", name: name.to_string(), ..Need::default() };
    attributes.chain(interface::undeclared_endemics(language).into_iter().map(endemic)).collect()
}
