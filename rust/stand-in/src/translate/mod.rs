//! From `.nl` to Java in the form that Neverlang's compiler writes. It is a stand-in, which covers what our fixtures use.

mod action;
mod code;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use nlgcheck_model::Order;
use nlgcheck_source::Text;
use nlgcheck_source::ast::{Composition, Instance, Module, Production, Slice, SymbolKind, Unit, UnitKind};

use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    #[value(name = "2.1")]
    Old,
    #[value(name = "2.5")]
    New,
}

/// Translates the `.nl` files in or at `sources`. Those in `references` only lend their labels.
pub fn translate(sources: &[PathBuf], references: &[PathBuf], form: Form, out: &Path) -> Result<()> {
    let (own, others) = (parse_all(sources)?, parse_all(references)?);
    let (texts, mut own): (Vec<_>, Vec<_>) = own.into_iter().unzip();
    own.iter_mut().for_each(|units| {
        nlgcheck_source::mark_bare_words(units, texts.iter().chain(others.iter().map(|other| &other.0)))
    });
    let own: Vec<_> = texts.into_iter().zip(own).collect();
    let units = others.iter().chain(&own).flat_map(|(_, units)| units);
    let modules = units
        .filter_map(|unit| if let UnitKind::Module(module) = &unit.kind { Some((&*unit.name, module)) } else { None })
        .collect();
    for (text, units) in &own {
        for unit in units {
            let translator = Translator { text: &text.content, unit, modules: &modules, form, out };
            translator
                .unit()
                .with_context(|| format!("cannot translate `{}` in {}", unit.name, text.path.display()))?;
        }
    }
    Ok(())
}

pub fn parse_all(roots: &[PathBuf]) -> Result<Vec<(Text, Vec<Unit>)>> {
    let parse = |path: PathBuf| {
        let text = Text::read(&path)?;
        let units = nlgcheck_source::parse(&text.content).map_err(|error| {
            let (line, column) = text.line_and_column(error.offset);
            anyhow!("{}:{line}:{column}: expected {}", path.display(), error.expected)
        })?;
        Ok((text, units))
    };
    roots.iter().flat_map(|root| files::with_extension(root, "nl")).map(parse).collect()
}

struct Translator<'a> {
    text: &'a str,
    unit: &'a Unit,
    modules: &'a BTreeMap<&'a str, &'a Module>,
    form: Form,
    out: &'a Path,
}

fn quoted<'a>(texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| format!("{text:?}")).collect::<Vec<_>>().join(", ")
}

impl Translator<'_> {
    fn unit(&self) -> Result<()> {
        match &self.unit.kind {
            UnitKind::Module(module) => self.module(module),
            UnitKind::Slice(slice) => self.declaring_class("", "Slice", &slice_declarations(slice)),
            UnitKind::Bundle(bundle) => self.declaring_class("", "Bundle", &composition_declarations(bundle)),
            UnitKind::Language(language) if self.form == Form::Old => {
                self.declaring_class("", "Language", &composition_declarations(language))
            }
            UnitKind::Language(language) => self.class(
                "",
                &[],
                "extends Language",
                &format!("  public void lazyLoad() {{\n{}  }}\n", composition_declarations(language)),
            ),
            UnitKind::Endemic(instances) => self.class("", &[], "extends EndemicSlice", &endemic_methods(instances)),
        }
    }

    fn simple_name(&self) -> &str {
        self.unit.name.rsplit('.').next().unwrap_or_default()
    }

    /// Writes the class whose name is the unit's with `suffix` added.
    fn class(&self, suffix: &str, imports: &[String], parents: &str, body: &str) -> Result<()> {
        let package =
            self.unit.name.rsplit_once('.').map(|(package, _)| format!("package {package};\n")).unwrap_or_default();
        let imports: String = imports.iter().map(|import| format!("import {import};\n")).collect();
        let java = format!(
            "{package}import neverlang.runtime.*;\n{imports}public class {}{suffix} {parents} {{\n{body}}}\n",
            self.simple_name()
        );
        files::write(&self.out.join(format!("{}{suffix}.java", self.unit.name.replace('.', "/"))), java)
    }

    fn declaring_class(&self, suffix: &str, base: &str, declarations: &str) -> Result<()> {
        let constructor = format!("  public {}{suffix}() {{\n{declarations}  }}\n", self.simple_name());
        self.class(suffix, &[], &format!("extends neverlang.runtime.{base}"), &constructor)
    }

    fn module(&self, module: &Module) -> Result<()> {
        let mut declarations = match &module.syntax_from {
            Some(other) => format!("    syntaxFrom({other:?});\n"),
            None => {
                let mut productions: Vec<_> = module.productions.iter().map(|own| production(own, self.form)).collect();
                productions.extend(added_productions(module).into_iter().filter(|_| self.form == Form::Old));
                self.declaring_class(
                    "$role$syntax",
                    "Syntax",
                    &format!("    declareProductions(\n{}\n    );\n", productions.join(",\n")),
                )?;
                "    declareSyntax();\n".into()
            }
        };
        let mut owner = module;
        for _ in 0..self.modules.len() {
            let Some(other) = &owner.syntax_from else { break };
            owner = self
                .modules
                .get(&**other)
                .with_context(|| format!("the source of `{other}` is needed for its labels"))?;
        }
        let mut endemics = BTreeSet::new();
        for role in &module.roles {
            let positions = self.role(module, &owner.productions, role, &mut endemics)?;
            declarations += &format!(
                "    declareRole({:?}{});\n",
                role.name,
                positions.iter().map(|position| format!(", {position}")).collect::<String>()
            );
        }
        if !endemics.is_empty() {
            declarations += &format!("    requireEndemicSlices({});\n", quoted(&endemics));
        }
        self.declaring_class("", "Module", &declarations)
    }
}

/// No public output shows EBNF, so each form has another guess: 2.5 a symbol of its own, and 2.1 these productions.
fn added_productions(module: &Module) -> BTreeSet<String> {
    let mut added = BTreeSet::new();
    for symbol in module.productions.iter().flat_map(|production| &production.symbols) {
        let SymbolKind::Repeated(mark) = symbol.kind else { continue };
        let (element, list) = (format!(", nt({:?})", symbol.text), format!("nt(\"anonymous {}{mark}\")", symbol.text));
        let shortest = if mark == '+' { element.clone() } else { String::new() };
        let longer = if mark == '?' { element } else { format!("{element}, {list}") };
        added.extend([shortest, longer].map(|body| format!("      p({list}{body}).setResolutionStrategy(\"{mark}\")")));
    }
    added
}

fn production(production: &Production, form: Form) -> String {
    let symbols = production.symbols.iter().map(|symbol| match (symbol.kind, &symbol.text) {
        (SymbolKind::Nonterminal, name) => format!(", nt({name:?})"),
        (SymbolKind::Repeated(mark), name) if form == Form::Old => format!(", nt(\"anonymous {name}{mark}\")"),
        (SymbolKind::Repeated(mark), name) => format!(", repeat(nt({name:?}), \"{mark}\")"),
        (SymbolKind::Keyword, escaped) => format!(", \"{escaped}\""),
        (SymbolKind::Regex, pattern) => format!(", regex({pattern:?}, {pattern:?})"),
    });
    let label = production.label.as_ref().map(|label| format!(".setLabel({label:?})")).unwrap_or_default();
    format!("      p(nt({:?}){}){label}.setScore(0)", production.head, symbols.collect::<String>())
}

fn slice_declarations(slice: &Slice) -> String {
    let mut java = format!("    importSyntax({:?});\n", slice.syntax_from);
    for import in &slice.imports {
        let mapping: String = import.mapping.iter().map(|(from, to)| format!(".mapping({from}, {to})")).collect();
        java += &format!(
            "    imports({:?}, role({}){mapping});\n",
            import.module,
            quoted([&import.role].into_iter().chain(&import.alias))
        );
    }
    java
}

fn composition_declarations(composition: &Composition) -> String {
    let flag = |order: &Order| format!("{order:?}").to_uppercase();
    let roles: Vec<_> = composition
        .passes
        .iter()
        .map(|(order, names)| format!("role(Role.Flags.{}, {})", flag(order), quoted(names)))
        .collect();
    let renames: Vec<_> = composition.renames.iter().map(|(old, new)| format!("rename({new:?}, {old:?})")).collect();
    let calls = [
        ("importEndemicSlices", quoted(&composition.endemic_slices)),
        ("importSlices", quoted(&composition.slices)),
        ("importBundles", quoted(&composition.bundles)),
        ("declare", roles.join(", ")),
        ("declare", renames.join(", ")),
    ];
    calls
        .iter()
        .filter(|call| !call.1.is_empty())
        .map(|(method, arguments)| format!("    {method}({arguments});\n"))
        .collect()
}

fn endemic_methods(instances: &[Instance]) -> String {
    let method = |(name, call, is_static)| {
        let own = instances.iter().filter(|instance| instance.is_static == is_static);
        let calls: String =
            own.map(|instance| format!("    {call}({:?}, {});\n", instance.name, instance.initializer)).collect();
        format!("  public void {name}() {{\n{calls}  }}\n")
    };
    [("declarations", "declare", false), ("staticDeclarations", "declareStatic", true)].map(method).concat()
}
