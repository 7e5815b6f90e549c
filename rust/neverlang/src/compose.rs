//! Puts a language's units together: one grammar, with each action bound to its productions.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, ensure};
use indexmap::IndexSet;
use nlgcheck_model::{
    Language, Mapping, Name, Production, ProductionId, Repetition, RoleId, Slot, Symbol, Unsupported,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Options;
use crate::actions::ActionGroup;
use crate::catalog::Catalog;
use crate::ebnf::{repetition_of, unknown_symbol};
use crate::placement::{Placed, Placement};
use crate::runtime::{self, UnitKind};
use crate::units::{self, RoleImport, Unit};

const MAX_BUNDLE_DEPTH: usize = 200;
const MAX_IMPORTS: usize = 1_000_000;

type Renames = BTreeMap<Name, Name>;

pub struct Composer<'a> {
    catalog: &'a Catalog,
    options: &'a Options,
    pub language: Language,
    pub groups: IndexSet<ActionGroup, FxBuildHasher>,
    /// Where each of `groups`, by its index, is bound.
    pub bindings: IndexSet<(usize, ProductionId, RoleId, Slot), FxBuildHasher>,
    /// Slices that share a syntax share its productions.
    productions: FxHashMap<(Name, usize, Vec<Name>), ProductionId>,
    imported_bundles: FxHashSet<(Name, Renames)>,
    imports: usize,
}

struct Syntax {
    productions: Vec<Numbered>,
    heads: Arc<[i32]>,
}

/// A production of a slice's syntax.
struct Numbered {
    head_position: i32,
    /// `None` if it declares skipped text.
    id: Option<ProductionId>,
}

impl<'a> Composer<'a> {
    pub fn new(catalog: &'a Catalog, options: &'a Options, language: Language) -> Self {
        let (groups, bindings, productions, imported_bundles) = Default::default();
        Self { catalog, options, language, groups, bindings, productions, imported_bundles, imports: 0 }
    }

    /// `outer` holds the renames of the importers, and `trail` their names.
    pub fn import(&mut self, name: &Name, outer: &Renames, trail: &mut Vec<Name>) -> Result<()> {
        let unit = self.catalog.unit(name)?;
        self.imports += 1;
        ensure!(
            self.imports <= MAX_IMPORTS,
            "`{}` has over {MAX_IMPORTS} imports, which is the limit",
            self.language.name
        );
        match unit.kind {
            Some(UnitKind::Language | UnitKind::Bundle) => self.import_bundle(name, unit, outer, trail),
            Some(UnitKind::Slice | UnitKind::Module) => self.import_slice(name, unit, outer),
            _ => {
                for (instance, value) in &unit.instances {
                    let declared = self.language.endemics.entry(instance.clone()).or_insert_with(|| value.clone());
                    if declared != value {
                        *declared = nlgcheck_model::Value::Instance("java.lang.Object".into());
                    }
                }
                Ok(())
            }
        }
    }

    fn import_bundle(&mut self, name: &Name, unit: &Unit, outer: &Renames, trail: &mut Vec<Name>) -> Result<()> {
        ensure!(
            !trail.contains(name),
            "bundles import each other in a cycle, {} -> {name}: remove one of the imports",
            trail.join(" -> ")
        );
        ensure!(
            trail.len() < MAX_BUNDLE_DEPTH,
            "`{name}` is nested in over {MAX_BUNDLE_DEPTH} bundles, which is the limit"
        );
        let mut renames = outer.clone();
        renames.extend(unit.renames.iter().map(|(old, new)| (old.clone(), outer.get(new).unwrap_or(new).clone())));
        if self.imported_bundles.insert((name.clone(), renames.clone())) {
            trail.push(name.clone());
            unit.imports
                .iter()
                .chain(&unit.endemic_slices)
                .try_for_each(|import| self.import(import, &renames, trail))?;
            trail.pop();
        }
        Ok(())
    }

    fn import_slice(&mut self, name: &Name, unit: &Unit, renames: &Renames) -> Result<()> {
        let syntax = self.import_syntax(name, renames)?;
        for (role, positions) in &unit.roles {
            self.bind(name, role, role, positions, &Mapping::default(), &syntax);
        }
        for import in &unit.role_imports {
            self.import_role(name, import, &syntax)?;
        }
        Ok(())
    }

    fn import_syntax(&mut self, slice: &Name, renames: &Renames) -> Result<Syntax> {
        let mut trail = vec![slice.clone()];
        let mut module = slice;
        while let Some(other) = &self.catalog.unit(module)?.syntax_from {
            ensure!(
                !trail.contains(other),
                "modules take their syntax from each other in a cycle, {} -> {other}: give one its own",
                trail.join(" -> ")
            );
            trail.push(other.clone());
            module = other;
        }
        let mut next_position = 0;
        let mut numbered = Vec::new();
        let compiled = &self.catalog.unit(&runtime::syntax_class(module))?.productions;
        // We do not know how EBNF is compiled, so such a syntax is taken from its source, unless that is out of date.
        let is_current = |source: &&Vec<units::Production>| {
            source.iter().all(|own| compiled.iter().any(|other| other.head == own.head))
        };
        for (number, written) in
            self.options.ebnf_syntaxes.get(module).filter(is_current).unwrap_or(compiled).iter().enumerate()
        {
            let id = (&*written.head != runtime::SKIPPED_TEXT)
                .then(|| self.add_production(module, number, written, renames));
            numbered.push(Numbered { head_position: next_position, id });
            next_position += 1 + id.map_or(0, |id| self.language.grammar.productions[id].children.len() as i32);
        }
        let heads = numbered.iter().map(|own| own.head_position).chain([next_position]).collect();
        Ok(Syntax { productions: numbered, heads })
    }

    fn add_production(
        &mut self,
        module: &Name,
        number: usize,
        written: &units::Production,
        renames: &Renames,
    ) -> ProductionId {
        let grammar = &mut self.language.grammar;
        let renamed = |name: &Name| renames.get(name).unwrap_or(name).clone();
        let head = grammar.nonterminal(&renamed(&written.head));
        let symbols = written.symbols.iter().map(|symbol| match symbol {
            units::Symbol::Keyword(keyword) => Symbol::Keyword(keyword.clone()),
            units::Symbol::Regex(pattern) => Symbol::Regex(pattern.clone()),
            units::Symbol::Nonterminal(name) => Symbol::Nonterminal(grammar.nonterminal(&renamed(name))),
            units::Symbol::Repeated(element, repetition) => {
                Symbol::Nonterminal(repetition_of(grammar, module, &renamed(element), *repetition))
            }
            units::Symbol::Unknown(description, elements) => Symbol::Nonterminal(unknown_symbol(
                grammar,
                module,
                description,
                &Vec::from_iter(elements.iter().map(renamed)),
            )),
        });
        let production = Production::new(head, symbols.collect(), module.clone(), number);
        if written.has_strategy {
            grammar.nonterminals[head].repeats = Some(Repetition::Unknown);
        }
        let names =
            production.children.iter().chain([&head]).map(|&id| grammar.nonterminals[id].name.clone()).collect();
        *self.productions.entry((module.clone(), number, names)).or_insert_with(|| grammar.add(production))
    }

    fn import_role(&mut self, slice: &Name, import: &RoleImport, syntax: &Syntax) -> Result<()> {
        let declared = &self.catalog.unit(&import.module)?.roles;
        let own = import.names.iter().find(|&name| declared.iter().any(|role| role.0 == *name));
        let Some(own) = own else {
            if import.names.iter().any(|name| self.language.roles.contains(name)) {
                let (module, role) = (&import.module, import.names.join("` or `"));
                let feature = format!("taking the role `{role}` from `{module}`, which does not declare it");
                self.language.unsupported.push(Unsupported { unit: slice.clone(), feature, casts_doubt: false });
            }
            return Ok(());
        };
        let role = import.names.iter().take(2).find(|&name| name != own).unwrap_or(own);
        let mapping = self.options.mappings.get(&(slice.to_string(), import.module.to_string(), role.to_string()));
        if import.is_adapted && mapping.is_none() {
            let feature = format!(
                "the mapping of role `{role}` from `{}`, which is read only from the slice's source",
                import.module
            );
            self.language.unsupported.push(Unsupported { unit: slice.clone(), feature, casts_doubt: true });
        }
        for (_, positions) in declared.iter().filter(|declared| declared.0 == *own) {
            self.bind(&import.module, own, role, positions, &mapping.cloned().unwrap_or_default(), syntax);
        }
        Ok(())
    }

    /// Binds the module's role `own` as the language's role `role`.
    fn bind(&mut self, module: &Name, own: &Name, role: &Name, positions: &[i32], mapping: &Mapping, syntax: &Syntax) {
        let role = self.language.roles.iter().position(|name| name == role).map(RoleId::new);
        let mut positions = positions.to_vec();
        positions.sort_unstable();
        for variants in positions.chunk_by(|one, other| one == other) {
            let place = role.zip(self.place(mapping.position(variants[0]), mapping, syntax));
            let placement = place.as_ref().map(|(_, (_, _, placement))| placement.clone());
            let group = ActionGroup {
                module: module.clone(),
                role: own.clone(),
                position: variants[0],
                count: variants.len(),
                placement,
            };
            let group = self.groups.insert_full(group).0;
            self.bindings.extend(place.map(|(role, (production, slot, _))| (group, production, role, slot)));
        }
    }

    fn place(&self, position: i32, mapping: &Mapping, syntax: &Syntax) -> Option<(ProductionId, Slot, Placement)> {
        let &Numbered { head_position, id } = syntax.productions
            [..syntax.productions.partition_point(|numbered| numbered.head_position <= position)]
            .last()?;
        let production = &self.language.grammar.productions[id?];
        let slot = u16::try_from(position - head_position)
            .ok()
            .filter(|&slot| usize::from(slot) <= production.children.len())?;
        let placed = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(child) => Placed::Nonterminal(self.language.grammar.nonterminals[*child].repeats),
            Symbol::Keyword(keyword) => Placed::Keyword(keyword.clone()),
            Symbol::Regex(pattern) => Placed::Regex(pattern.clone()),
        };
        let symbols = production.symbols.iter().map(placed).collect();
        let heads = syntax.heads.clone();
        Some((
            id?,
            Slot(slot),
            Placement {
                head_position,
                symbols,
                names: [production.head]
                    .iter()
                    .chain(&production.children)
                    .map(|&own| self.language.grammar.nonterminals[own].name.clone())
                    .collect(),
                mapping: mapping.clone(),
                heads,
                is_root: production.head == self.language.start,
            },
        ))
    }
}
