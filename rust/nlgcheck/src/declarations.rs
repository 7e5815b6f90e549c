//! What the classes do not tell: the EBNF and the casts in the sources, and what the host program provides.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use nlgcheck_model::{Name, Repetition, erased};
use nlgcheck_neverlang::{Casts, Classes, Production, SourceCasts, Symbol};
use nlgcheck_source::ast::{self, SymbolKind};
use nlgcheck_source::{Sources, WrittenCasts};

pub fn ebnf_syntaxes(sources: &Sources) -> impl Iterator<Item = (Name, Vec<Production>)> {
    let production = |written: ast::Production| Production {
        head: written.head.into(),
        symbols: written.symbols.iter().filter(|symbol| !symbol.text.is_empty()).map(symbol).collect(),
        has_strategy: false,
    };
    sources
        .ebnf_syntaxes()
        .into_iter()
        .map(move |(module, productions)| (module.into(), productions.into_iter().map(production).collect()))
}

pub fn casts(sources: &Sources) -> SourceCasts {
    let entry = |WrittenCasts { module, role, position, mut imports, types }| {
        let package = &module[..module.rfind('.').map_or(0, |dot| dot + 1)];
        imports.insert(0, format!("{package}*"));
        ((module.into(), role.into(), position), Casts { imports, types })
    };
    sources.generic_casts().into_iter().map(entry).collect()
}

fn symbol(written: &ast::Symbol) -> Symbol {
    let text = written.text.as_str().into();
    match written.kind {
        SymbolKind::Nonterminal => Symbol::Nonterminal(text),
        SymbolKind::Keyword => Symbol::Keyword(written.unescaped().into()),
        SymbolKind::Regex => Symbol::Regex(text),
        SymbolKind::Repeated('?') => Symbol::Repeated(text, Repetition::Optional),
        SymbolKind::Repeated('+') => Symbol::Repeated(text, Repetition::AtLeastOne),
        SymbolKind::Repeated(_) => Symbol::Repeated(text, Repetition::Any),
    }
}

/// Reads `NAME=TYPE` settings. `what` names their kind for an error.
pub fn provided(classes: &Classes, what: &str, settings: &[String]) -> Result<BTreeMap<Name, Name>> {
    let read = |setting: &String| {
        let parts = setting.split_once('=').map(|(name, class)| (name.trim(), class.replace(' ', "")));
        let (name, class) = parts
            .filter(|(name, class)| !name.is_empty() && !class.is_empty())
            .with_context(|| format!("cannot read the {what} `{setting}`: write NAME=TYPE"))?;
        let element = Name::from(erased(&class).trim_end_matches("[]"));
        ensure!(
            class.ends_with("[]") || classes.describe_type(&element).is_some(),
            "the {what} `{name}` is declared as `{class}`, which is not on the class path: give the class's full name, as in java.lang.String"
        );
        Ok((name.trim_start_matches("$$").into(), class.into()))
    };
    classes.unless_damaged(settings.iter().map(read).collect())
}
