//! A word without quotes in a production, such as the `as` in `"import" Type as Name`, is a keyword if nothing defines it.

use crate::Text;
use crate::ast::{SymbolKind, Unit, UnitKind};

/// `texts` are all the sources at hand. Only lower-case words count, so a misspelt `Trem` stays a nonterminal.
pub fn mark_bare_words<'t>(units: &mut [Unit], texts: impl Iterator<Item = &'t Text> + Clone) {
    for unit in units {
        let UnitKind::Module(module) = &mut unit.kind else { continue };
        let capitalised =
            module.productions.iter_mut().filter(|production| production.head.starts_with(char::is_uppercase));
        for symbol in capitalised.flat_map(|production| &mut production.symbols) {
            let is_bare = symbol.kind == SymbolKind::Nonterminal && symbol.text.chars().all(char::is_lowercase);
            if is_bare && !texts.clone().any(|text| defines(&text.content, &symbol.text)) {
                symbol.kind = SymbolKind::Keyword;
            }
        }
    }
}

/// Whether the word is a production's head, or takes part in a `rename`.
fn defines(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(start, _)| {
        let (before, after) = (&text[..start], &text[start + word.len()..]);
        let is_whole = !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric);
        is_whole
            && (["<-", "-->"].iter().any(|arrow| after.trim_start().starts_with(arrow))
                || before.trim_end().ends_with("-->"))
    })
}
