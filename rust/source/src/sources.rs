use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use nlgcheck_model::Mapping;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use crate::ast::{Production, SymbolKind, Unit, UnitKind};
use crate::{ParseError, Span, Text, mark_bare_words, parse};

#[derive(Clone, Debug)]
pub struct Place<'a> {
    pub text: &'a Text,
    pub span: Span,
}

/// The `.nl` files under some folders. They are parsed when a location is first needed, or ahead of that.
#[derive(Default)]
pub struct Sources {
    roots: Vec<PathBuf>,
    texts: Vec<Text>,
    unreadable: Vec<String>,
    index: OnceLock<Index>,
    was_consulted: AtomicBool,
}

#[derive(Default)]
struct Index {
    /// Each unit, with the number of its text.
    units: FxHashMap<String, Vec<(usize, Unit)>>,
    unparsable: Vec<String>,
}

impl Sources {
    pub fn read(roots: &[PathBuf]) -> Self {
        let mut sources = Self { roots: roots.into(), ..Self::default() };
        let mut paths = Vec::new();
        for entry in roots.iter().flat_map(|root| WalkDir::new(root).follow_links(true).sort_by_file_name()) {
            match entry {
                Ok(entry) if entry.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("nl")) => {
                    paths.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) => sources.unreadable.push(format!("cannot list sources: {error}")),
            }
        }
        let texts: Vec<_> = paths.par_iter().map(|path| Text::read(path)).collect();
        for (path, text) in paths.iter().zip(texts) {
            match text {
                Ok(text) => sources.texts.push(text),
                Err(error) => sources.unreadable.push(format!("cannot read {}: {error}", path.display())),
            }
        }
        sources
    }

    /// Why some files are of no use, as far as they have been needed.
    pub fn problems(&self) -> impl Iterator<Item = &String> {
        let index = self.index.get().filter(|_| self.was_consulted.load(Ordering::Relaxed));
        self.unreadable.iter().chain(index.into_iter().flat_map(|index| &index.unparsable))
    }

    /// Work for a core that would otherwise be idle. Large sources wait, so as not to add to the solver's memory.
    pub fn parse_ahead(&self) {
        if self.is_small() {
            self.index.get_or_init(|| self.build_index());
        }
    }

    pub(crate) fn is_small(&self) -> bool {
        const MAX_BYTES: usize = 1 << 20;
        self.texts.iter().map(|text| text.content.len()).sum::<usize>() <= MAX_BYTES
    }

    /// The units called `name`; sources may hold several.
    pub fn units(&self, name: &str) -> impl Iterator<Item = (&Text, &Unit)> + use<'_> {
        self.was_consulted.store(true, Ordering::Relaxed);
        let units = self.index.get_or_init(|| self.build_index()).units.get(name);
        units.into_iter().flatten().map(|(text, unit)| (&self.texts[*text], unit))
    }

    /// The units of the files that `accepts`. Nothing is parsed if there is no such file.
    pub(crate) fn units_in(&self, accepts: impl Fn(&Text) -> bool) -> Vec<(&Text, &Unit)> {
        let accepted: Vec<_> = self.texts.iter().map(accepts).collect();
        let index = accepted.contains(&true).then(|| self.index.get_or_init(|| self.build_index()));
        let units = index.into_iter().flat_map(|index| index.units.values().flatten());
        units.filter(|unit| accepted[unit.0]).map(|(text, unit)| (&self.texts[*text], unit)).collect()
    }

    /// A compiled role name as the user wrote it, with hyphens if that is how the sources have it.
    pub fn role_spelling(&self, role: &str) -> String {
        let hyphenated = role.replace('_', "-");
        let appears = |name: &str| self.texts.iter().any(|text| text.content.contains(name));
        if hyphenated != role && !appears(role) && appears(&hyphenated) { hyphenated } else { role.into() }
    }

    /// The nonterminal mappings that slices declare, by slice, module and role.
    pub fn mappings(&self) -> FxHashMap<(String, String, String), Mapping> {
        let candidates = self.texts.iter().filter(|text| text.content.contains("mapping"));
        let mut mappings = FxHashMap::default();
        for unit in candidates.flat_map(|text| parse(&text.content).unwrap_or_default()) {
            let UnitKind::Slice(slice) = unit.kind else { continue };
            for import in slice.imports.into_iter().filter(|import| !import.mapping.is_empty()) {
                let mapping = Mapping { positions: import.mapping.into_iter().collect(), ..Mapping::default() };
                mappings.insert((unit.name.clone(), import.module, import.alias.unwrap_or(import.role)), mapping);
            }
        }
        mappings
    }

    /// By module: the productions of each syntax that has `X?`, `X*` or `X+`.
    pub fn ebnf_syntaxes(&self) -> Vec<(String, Vec<Production>)> {
        let has_mark = |production: &str| {
            let body = production.split(';').next().unwrap_or_default();
            body.as_bytes()
                .windows(2)
                .any(|pair| (pair[0].is_ascii_alphanumeric() || pair[0] == b'_') && b"?*+".contains(&pair[1]))
        };
        // A `;` in quotes may hide the rest of the production from this quick look.
        let may_have_one = |text: &&Text| text.content.replace("\";\"", "").split("<-").skip(1).any(has_mark);
        let units = self.texts.iter().filter(may_have_one).flat_map(|text| self.parse(text).unwrap_or_default());
        let syntax = |unit: Unit| {
            let UnitKind::Module(module) = unit.kind else { return None };
            let mut symbols = module.productions.iter().flat_map(|production| &production.symbols);
            symbols
                .any(|symbol| matches!(symbol.kind, SymbolKind::Repeated(_)))
                .then_some((unit.name, module.productions))
        };
        units.filter_map(syntax).collect()
    }

    /// A helper's Java file, if it is in a source folder or in the `java` folder beside one.
    pub fn java_file(&self, relative: &str) -> Option<Text> {
        let is_inside = Path::new(relative).components().all(|part| matches!(part, std::path::Component::Normal(_)));
        let folders =
            self.roots.iter().filter(|_| is_inside).flat_map(|root| [root.clone(), root.with_file_name("java")]);
        folders.into_iter().find_map(|folder| Text::read(&folder.join(relative)).ok())
    }

    fn parse(&self, text: &Text) -> Result<Vec<Unit>, ParseError> {
        let mut units = parse(&text.content)?;
        mark_bare_words(&mut units, self.texts.iter());
        Ok(units)
    }

    fn build_index(&self) -> Index {
        let mut index = Index::default();
        let parsed: Vec<_> = self.texts.par_iter().map(|text| self.parse(text)).collect();
        for (number, (text, parsed)) in self.texts.iter().zip(parsed).enumerate() {
            match parsed {
                Ok(units) => units
                    .into_iter()
                    .for_each(|unit| index.units.entry(unit.name.clone()).or_default().push((number, unit))),
                Err(error) => {
                    let (line, column) = text.line_and_column(error.offset);
                    let place = format!("{}:{line}:{column}", text.path.display());
                    index.unparsable.push(format!("cannot parse {place}: expected {}", error.expected));
                }
            }
        }
        index
    }
}
