//! Finds languages, and reads every unit that one is made of.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};
use nlgcheck_java::Classes;
use nlgcheck_java::names::{internal_name, source_name};
use nlgcheck_jvm::Origin;
use nlgcheck_model::{Name, Watch};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::runtime::{self, UnitKind};
use crate::units::{Unit, unit_kind};

/// Maps in parallel, and fails with the first error in order, whatever the threads' timing.
pub fn try_map<T: Sync, R: Send>(items: &[T], map: impl Fn(&T) -> Result<R> + Sync + Send) -> Result<Vec<R>> {
    items.par_iter().map(map).collect::<Vec<_>>().into_iter().collect()
}

/// The languages in the class path entries that `accepts`, sorted by name.
pub fn languages(classes: &Classes, accepts: impl Fn(&Origin) -> bool) -> Result<Vec<Name>> {
    units(classes, accepts, &[UnitKind::Language])
}

const COMPOSITIONS: [UnitKind; 2] = [UnitKind::Language, UnitKind::Bundle];
const LIBRARIES: [UnitKind; 4] = [UnitKind::Language, UnitKind::Bundle, UnitKind::Slice, UnitKind::Module];

fn units(classes: &Classes, accepts: impl Fn(&Origin) -> bool, kinds: &[UnitKind]) -> Result<Vec<Name>> {
    let mut names = classes.path.class_names(accepts)?;
    names.retain(|name| !name.contains(runtime::ROLE_INFIX));
    let is_wanted = |name: &&Name| {
        let class = classes.class(name).filter(|class| !class.flags.is_abstract());
        class.and_then(|class| unit_kind(classes, &class)).is_some_and(|kind| kinds.contains(&kind))
    };
    classes.unless_damaged(Ok(names.par_iter().filter(is_wanted).map(|name| source_name(name)).collect()))
}

fn unknown_unit(classes: &Classes, name: &str, is_library: bool) -> Result<String> {
    const MAX_LISTED: usize = 8;
    let (kinds, wanted, plural): (&[_], _, _) = match is_library {
        true => (&LIBRARIES, "bundle, slice or module", "units"),
        false => (&[UnitKind::Language], "language or bundle", "languages"),
    };
    let mut known = units(classes, |origin| matches!(origin, Origin::Folder(_)), kinds)?;
    if known.is_empty() {
        known = units(classes, |_| true, kinds)?;
    }
    let unqualified = |name: &str| name.rsplit('.').next().unwrap_or(name).to_lowercase();
    let distance = |other: &Name| {
        (strsim::osa_distance(&unqualified(name), &unqualified(other)), strsim::osa_distance(name, other))
    };
    known.sort_by_cached_key(distance);
    known.truncate(MAX_LISTED);
    let remedy = match known.first() {
        Some(near) if distance(near).0 <= 3 => format!("did you mean `{near}`?"),
        Some(_) => format!("the nearest {plural} there are {}", known.join(", ")),
        None => format!("it holds no {plural} at all, so build the project or correct the class path"),
    };
    Ok(format!("`{name}` is not a {wanted} on the class path: {remedy}"))
}

/// The units of one language, by name.
pub struct Catalog(pub FxHashMap<Name, Unit>);

impl Catalog {
    pub fn read(classes: &Classes, language: &Name, is_library: bool, watch: &Watch) -> Result<Self> {
        let mut units = FxHashMap::default();
        let mut missing = BTreeSet::new();
        // Each name, with a unit that asks for it.
        let mut wanted = BTreeMap::from([(language.clone(), language.clone())]);
        while !wanted.is_empty() {
            let level: Vec<_> = std::mem::take(&mut wanted).into_iter().collect();
            let read = try_map(&level, |(name, _)| {
                watch.proceed()?;
                classes.path.take(&internal_name(name))?.map(|class| Unit::read(classes, &class)).transpose()
            })?;
            for ((name, user), unit) in level.into_iter().zip(read) {
                let kinds: &[_] = if is_library { &LIBRARIES } else { &COMPOSITIONS };
                if name == *language
                    && !unit.as_ref().and_then(|unit| unit.kind).is_some_and(|kind| kinds.contains(&kind))
                {
                    bail!(unknown_unit(classes, language, is_library)?);
                }
                match unit {
                    None => {
                        missing.insert(format!("\n  {name}, which {user} uses"));
                    }
                    Some(Unit { kind: None, .. }) => bail!(
                        "`{name}`, which `{user}` uses, is a class but not a Neverlang unit: correct the name, or the class path"
                    ),
                    Some(unit) => {
                        wanted.extend(needs(&name, &unit).map(|needed| (needed, name.clone())));
                        units.insert(name, unit);
                    }
                }
            }
            wanted.retain(|name, _| !units.contains_key(name));
        }
        if !missing.is_empty() {
            let list: String = missing.into_iter().collect();
            bail!("`{language}` needs units that are not on the class path; build them, or add their jars:{list}");
        }
        Ok(Self(units))
    }

    pub fn unit(&self, name: &str) -> Result<&Unit> {
        self.0.get(name).ok_or_else(|| {
            anyhow::anyhow!("`{name}` is used as a module but is not one: correct the slice that names it")
        })
    }
}

fn needs<'a>(name: &str, unit: &'a Unit) -> impl Iterator<Item = Name> + 'a {
    let modules = unit.role_imports.iter().map(|import| &import.module);
    let named = unit.imports.iter().chain(&unit.endemic_slices).chain(&unit.syntax_from).chain(modules);
    named.cloned().chain(unit.has_own_syntax.then(|| runtime::syntax_class(name).into()))
}
