//! A program's text may have another tree than the one that fails. Then it matters which the parser builds.

use nlgcheck_model::{Chart, Grammar, Language, Phrase, Symbol, Tree};

use crate::{Anchor, Remark};

/// Parsing takes cubic time, so a longer program, or one of a larger grammar, is not looked at.
const MAX_TOKENS: usize = 40;
const MAX_PRODUCTIONS: usize = 2_000;

/// Completes "if …", for the outermost place at which the parser has a choice of productions.
pub fn parser_choice(language: &Language, tree: &Tree) -> Option<Remark> {
    let grammar = &language.grammar;
    if tree.token_count(grammar) > MAX_TOKENS || grammar.productions.len() > MAX_PRODUCTIONS {
        return None;
    }
    let mut tokens = Vec::new();
    let mut own = Vec::new();
    flatten(grammar, tree, &mut tokens, &mut own);
    let phrases = Chart::new(grammar, &tokens).phrases(language.start);
    own.into_iter().rev().find_map(|taken| {
        let head = grammar.productions[taken.production].head;
        let other = phrases.iter().find(|other| {
            other.tokens == taken.tokens
                && other.production != taken.production
                && grammar.productions[other.production].head == head
        })?;
        let [this, that] = [&taken, other].map(|phrase| grammar.describe(phrase.production));
        let module = &grammar.productions[other.production].module;
        Some(Anchor::Production(taken.production).says(if this == that {
            format!("the parser takes this `{this}`, and not the equal production in `{module}`")
        } else {
            format!("the parser takes `{this}`, and not `{that}`, which derives the same text")
        }))
    })
}

/// Adds the tree's terminals, and its phrases in postorder.
fn flatten<'g>(grammar: &'g Grammar, tree: &Tree, tokens: &mut Vec<&'g Symbol>, phrases: &mut Vec<Phrase>) {
    let Some(production) = tree.production else { return };
    let (start, mut children) = (tokens.len(), tree.children.iter());
    for symbol in &grammar.productions[production].symbols {
        match symbol {
            Symbol::Nonterminal(_) => {
                children.next().into_iter().for_each(|child| flatten(grammar, child, tokens, phrases))
            }
            Symbol::Keyword(word) if word.is_empty() => {}
            _ => tokens.push(symbol),
        }
    }
    phrases.push(Phrase { production, tokens: start..tokens.len() });
}
