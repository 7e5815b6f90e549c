//! Reads compiled Neverlang classes into a [`Language`]: their declarations, and their actions lifted from bytecode.
//! Internal to nlgcheck: its API may change.

mod actions;
mod casts;
mod catalog;
mod compose;
mod ebnf;
mod host;
mod placement;
mod rounds;
mod runtime;
mod terms;
mod units;
mod words;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
pub use nlgcheck_java::Classes;
use nlgcheck_jvm::{ClassPath, Jdk};
use nlgcheck_model::{
    ActionId, Binding, Language, Mapping, Name, Op, Operand, Order, Pass, RoleId, Test, Unsupported, Value, Watch,
    erased, type_arguments,
};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use self::casts::{Casts, SourceCasts};
use self::catalog::Catalog;
pub use self::catalog::languages;
use self::compose::Composer;
use self::runtime::UnitKind;
pub use self::units::{Production, Symbol, Unreadable};

/// Each traversal's order, and its layered roles.
pub type Passes = Vec<(Order, Vec<Name>)>;

#[derive(Debug, Default)]
pub struct Options {
    /// A library may be any unit with syntax, and gets a start symbol that no production derives.
    pub is_library: bool,
    /// Replaces `Program`.
    pub start: Option<Name>,
    /// Replaces the language's roles. A bundle has none of its own.
    pub passes: Option<Passes>,
    /// By slice, module and role. Their compiled form is unknown, so they come from elsewhere.
    pub mappings: FxHashMap<(String, String, String), Mapping>,
    /// By module: the productions of a syntax that has EBNF symbols, for the same reason.
    pub ebnf_syntaxes: FxHashMap<Name, Vec<Production>>,
    pub casts: SourceCasts,
    /// What the host program provides: endemic instances, and attributes on the root, each with its class.
    pub endemics: BTreeMap<Name, Name>,
    pub root_attributes: BTreeMap<Name, Name>,
}

pub fn classes(paths: &[PathBuf], jdk: Jdk, cache: Option<&Path>) -> Result<Classes> {
    Ok(Classes::new(ClassPath::open(paths, jdk, cache, runtime::ROLE_INFIX)?, runtime::FRAMEWORK))
}

pub fn language(classes: &Classes, name: &Name, options: &Options, watch: &Watch) -> Result<Language> {
    classes.unless_damaged(read_language(classes, name, options, watch))
}

fn read_language(classes: &Classes, name: &Name, options: &Options, watch: &Watch) -> Result<Language> {
    watch.report(format!("reading the units of {name}"))?;
    let catalog = Catalog::read(classes, name, options.is_library, watch)?;
    let mut language = Language { name: name.clone(), ..Language::default() };
    for (order, names) in passes(&catalog, name, options)? {
        let roles = names.into_iter().map(|name| role_id(&mut language.roles, name)).collect();
        language.passes.push(Pass { order, roles });
    }
    describe_units(&catalog, &mut language);
    let default_start = if options.is_library { "<start>" } else { runtime::START_SYMBOL };
    language.start = language.grammar.nonterminal(&options.start.clone().unwrap_or_else(|| default_start.into()));

    let mut composer = Composer::new(&catalog, options, language);
    composer.import(name, &Default::default(), &mut Vec::new())?;
    let Composer { mut language, groups, bindings, .. } = composer;
    if let Some(start) = &options.start {
        ensure!(
            !language.grammar.is_undefined(language.start),
            "`{name}` has no production for the start symbol `{start}`: name one of its nonterminals"
        );
    }
    let provided = |entry: (&Name, &Name)| (entry.0.clone(), Value::Instance(entry.1.clone()));
    language.endemics.extend(options.endemics.iter().map(provided));
    language.root_attributes.extend(options.root_attributes.iter().map(provided));

    watch.report(format!("reading the actions of {name}"))?;
    let mut groups: Vec<_> = groups.into_iter().collect();
    if language.grammar.productions.iter().any(|production| production.children.contains(&language.start)) {
        groups.iter_mut().flat_map(|group| &mut group.placement).for_each(|placement| placement.is_root = false);
    }
    let declared: BTreeMap<_, _> = catalog.0.into_iter().filter_map(|(name, unit)| Some((name, unit.facts?))).collect();
    let lifted = rounds::lift_all(
        classes,
        &groups,
        &options.casts,
        &mut language,
        declared.values().map(|facts| &**facts),
        watch,
    )?;
    let mut ranges = Vec::new();
    for actions in lifted {
        ranges.push(language.actions.len()..language.actions.len() + actions.len());
        language.actions.extend(actions);
    }
    if let (true, Some(first)) =
        (language.actions.is_empty(), language.unsupported.iter().find(|unsupported| unsupported.casts_doubt))
    {
        bail!(
            "none of the actions of `{name}` can be read, since `{}` uses {}: declare its roles as Neverlang 2.1 or later does",
            first.unit,
            first.feature
        );
    }
    for (group, production, role, slot) in bindings {
        let bound = ranges[group].clone().map(|action| Binding { role, slot, action: ActionId::new(action) });
        language.grammar.productions[production].bindings.extend(bound);
    }
    describe_types(classes, &mut language);
    Ok(language)
}

/// A sealed class brings in its cases, and a generic one its arguments.
fn describe_types(classes: &Classes, language: &mut Language) {
    let mut wanted: Vec<Name> = mentioned_types(language).into_iter().map(Name::from).collect();
    let mut seen: BTreeSet<_> = wanted.iter().cloned().collect();
    while !wanted.is_empty() {
        let described: Vec<_> = wanted.par_iter().map(|name| classes.describe_type(name)).collect();
        let mut related = Vec::<Name>::new();
        for name in wanted
            .iter()
            .chain(described.iter().flatten().flat_map(|entry| &entry.1.supertypes))
            .filter(|name| name.contains('<'))
        {
            related.extend(type_arguments(name).into_iter().map(Name::from));
        }
        related.extend(wanted.iter().map(|name| erased(name).into()));
        related.extend(described.iter().flatten().flat_map(|entry| entry.1.cases.iter().cloned()));
        language.types.0.extend(described.into_iter().flatten());
        related.retain(|name| &**name != nlgcheck_model::UNKNOWN_ARGUMENT && seen.insert(name.clone()));
        wanted = related;
    }
}

fn role_id(roles: &mut Vec<Name>, name: Name) -> RoleId {
    RoleId::new(roles.iter().position(|known| *known == name).unwrap_or_else(|| {
        roles.push(name);
        roles.len() - 1
    }))
}

fn passes(catalog: &Catalog, name: &Name, options: &Options) -> Result<Passes> {
    let unit = catalog.unit(name)?;
    if options.passes.is_some() || unit.kind == Some(UnitKind::Language) {
        return Ok(options.passes.as_ref().unwrap_or(&unit.passes).clone());
    }
    let roles: BTreeSet<_> = catalog.0.values().flat_map(|unit| &unit.roles).map(|role| role.0.clone()).collect();
    let roles: Vec<_> = roles.into_iter().collect();
    if roles.len() > 1 {
        let example = roles.join(" < ");
        bail!(
            "`{name}` is no language, so nothing says in which order its roles run: give it in the `roles` option, as in \"{example}\""
        );
    }
    Ok(vec![(Order::Postorder, roles)])
}

fn describe_units(catalog: &Catalog, language: &mut Language) {
    let mut units: Vec<_> = catalog.0.iter().collect();
    units.sort_unstable_by_key(|entry| entry.0);
    for (name, unit) in units {
        let name: Name = name.split(runtime::ROLE_INFIX).next().unwrap_or(name).into();
        language.jars.extend(unit.jar.clone().map(|jar| (name.clone(), jar)));
        let casts_doubt = unit.kind != Some(UnitKind::Syntax);
        let unsupported = unit.unsupported.iter().map(|feature| Unsupported {
            unit: name.clone(),
            feature: feature.clone(),
            casts_doubt,
        });
        language.unsupported.extend(unsupported);
    }
}

fn mentioned_types(language: &Language) -> BTreeSet<&str> {
    let mut types: BTreeSet<_> = language.root_attributes.values().filter_map(Value::generic_class).collect();
    for op in language.actions.iter().flat_map(|action| action.ops()) {
        if let Op::Write { value: Operand::Value(value), .. } | Op::Cast { value: Operand::Value(value), .. } = op {
            types.extend(value.generic_class());
        }
        match op {
            Op::Cast { to: class, .. } | Op::Test { test: Test::InstanceOf(class), .. } => types.extend([&**class]),
            Op::Test { test: Test::Equals(constant), .. } => types.extend(constant.class()),
            _ => {}
        }
    }
    types
}
