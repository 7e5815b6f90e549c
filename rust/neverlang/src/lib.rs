//! Reads compiled Neverlang classes into a [`Language`]: their declarations, and their actions lifted from bytecode.

mod actions;
mod catalog;
mod classes;
mod compose;
mod constants;
mod machine;
mod names;
mod runtime;
mod units;

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::{Result, bail, ensure};
use nlgcheck_model::{
    ActionId, Binding, Language, Mapping, Name, Op, Operand, Order, Pass, RoleId, Test, Unsupported, Watch,
};
use rustc_hash::FxHashMap;

use self::catalog::{Catalog, try_map};
pub use self::classes::Classes;
use self::compose::Composer;
use self::runtime::UnitKind;

/// Each traversal's order, and its layered roles.
pub type Passes = Vec<(Order, Vec<Name>)>;

#[derive(Debug, Default)]
pub struct Options {
    /// Replaces `Program`.
    pub start: Option<Name>,
    /// Replaces the language's roles. A bundle has none of its own.
    pub passes: Option<Passes>,
    /// By slice, module and role. Their compiled form is unknown, so they come from elsewhere.
    pub mappings: FxHashMap<(String, String, String), Mapping>,
}

impl Classes {
    pub fn language(&self, name: &Name, options: &Options, watch: &Watch) -> Result<Language> {
        watch.report(format!("reading the units of {name}"))?;
        let catalog = Catalog::read(self, name, watch)?;
        let mut language = Language { name: name.clone(), ..Language::default() };
        for (order, names) in passes(&catalog, name, options)? {
            let roles = names.into_iter().map(|name| role_id(&mut language.roles, name)).collect();
            language.passes.push(Pass { order, roles });
        }
        describe_units(&catalog, &mut language);

        let mut composer = Composer::new(&catalog, options, language);
        composer.import(name, &Default::default(), &mut Vec::new())?;
        let Composer { mut language, groups, bindings, .. } = composer;
        language.start =
            language.grammar.nonterminal(&options.start.clone().unwrap_or_else(|| runtime::START_SYMBOL.into()));
        if let Some(start) = &options.start {
            ensure!(
                !language.grammar.is_undefined(language.start),
                "`{name}` has no production for the start symbol `{start}`: name one of its nonterminals"
            );
        }

        watch.report(format!("reading the actions of {name}"))?;
        let groups: Vec<_> = groups.into_iter().collect();
        let lifted = actions::lift_all(self, &groups, &language.endemics, watch)?;
        let mut ranges = Vec::new();
        for actions in lifted {
            ranges.push(language.actions.len()..language.actions.len() + actions.len());
            language.actions.extend(actions.into_iter().map(Arc::new));
        }
        for (group, production, role, slot) in bindings {
            let bound = ranges[group].clone().map(|action| Binding { role, slot, action: ActionId::new(action) });
            language.grammar.productions[production].bindings.extend(bound);
        }
        let described = try_map(&Vec::from_iter(mentioned_types(&language)), |name| self.describe_type(name))?;
        language.types.0.extend(described.into_iter().flatten());
        Ok(language)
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
            "`{name}` is a bundle, so nothing says in which order its roles run: give it in the `roles` option, as in \"{example}\""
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
    let mut types = BTreeSet::new();
    for op in language.actions.iter().flat_map(|action| action.ops()) {
        if let Op::Write { value: Operand::Value(value), .. } | Op::Cast { value: Operand::Value(value), .. } = op {
            types.extend(value.class());
        }
        match op {
            Op::Cast { to: class, .. } | Op::Test { test: Test::InstanceOf(class), .. } => types.extend([&**class]),
            Op::Test { test: Test::Equals(constant), .. } => types.extend(constant.class()),
            _ => {}
        }
    }
    types
}
