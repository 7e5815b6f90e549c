//! The casts with type arguments in each action. javac erases those, and often leaves no trace of them.

use crate::Sources;
use crate::ast::UnitKind;
use crate::tokens::{Token, TokenKind, tokenize};

/// The casts of the only action at one position.
pub struct WrittenCasts {
    pub module: String,
    pub role: String,
    pub position: i32,
    pub imports: Vec<String>,
    /// Without spaces, as in `Map<String,Cell>`.
    pub types: Vec<String>,
}

impl Sources {
    pub fn generic_casts(&self) -> Vec<WrittenCasts> {
        let mut found = Vec::new();
        for (text, unit) in self.units_in(|text| text.content.contains(">)")) {
            let UnitKind::Module(module) = &unit.kind else { continue };
            let syntax = self.syntax_of(module);
            for (role, action) in module.roles.iter().flat_map(|role| role.actions.iter().map(move |own| (role, own))) {
                if !text.content[action.body.clone()].contains(">)") {
                    continue;
                }
                let position = action.position.resolve(syntax);
                let is_alone =
                    role.actions.iter().filter(|other| other.position.resolve(syntax) == position).count() == 1;
                let tokens = tokenize(&text.content, action.body.clone(), &|_| true);
                found.extend(position.filter(|_| is_alone).map(|position| WrittenCasts {
                    module: unit.name.clone(),
                    role: role.name.clone(),
                    position,
                    imports: module.imports.clone(),
                    types: (0..tokens.len()).filter_map(|start| generic_cast(&tokens[start..])).collect(),
                }));
            }
        }
        found
    }
}

/// The type in the cast that `tokens` start with, if it has arguments.
fn generic_cast(tokens: &[Token]) -> Option<String> {
    tokens.first().filter(|first| first.kind == TokenKind::Punctuation('('))?;
    let mut written = String::new();
    for token in &tokens[1..] {
        match token.kind {
            TokenKind::Word("extends" | "super") => return None,
            TokenKind::Word(word) => written += word,
            TokenKind::Punctuation(mark @ ('<' | '>' | ',' | '.' | '?')) => written.push(mark),
            TokenKind::Punctuation(')') => return Some(written).filter(|written| written.ends_with('>')),
            _ => return None,
        }
    }
    None
}
