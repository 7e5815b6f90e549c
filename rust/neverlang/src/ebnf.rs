//! Nonterminals of our own for `X?`, `X*` and `X+`, and for symbols of unknown form.

use nlgcheck_model::{Grammar, Name, NonterminalId, Production, Repetition, Symbol};

/// The source has no production of this number.
const UNWRITTEN: usize = usize::MAX;

pub fn repetition_of(grammar: &mut Grammar, module: &Name, element: &Name, repetition: Repetition) -> NonterminalId {
    let mark = match repetition {
        Repetition::Optional => '?',
        Repetition::AtLeastOne => '+',
        Repetition::Any | Repetition::Unknown => '*',
    };
    let (list, element) = (grammar.nonterminal(&format!("{element}{mark}").into()), grammar.nonterminal(element));
    let bodies = match mark {
        '?' => [vec![], vec![element]],
        '+' => [vec![element], vec![element, list]],
        _ => [vec![], vec![element, list]],
    };
    define(grammar, module, list, repetition, bodies.into());
    list
}

/// We know only which nonterminals it may stand for. With none, nothing is known of what lies below it.
pub fn unknown_symbol(grammar: &mut Grammar, module: &Name, description: &Name, elements: &[Name]) -> NonterminalId {
    let symbol = grammar.nonterminal(description);
    grammar.nonterminals[symbol].is_opaque = elements.is_empty();
    let bodies = elements.iter().map(|element| vec![grammar.nonterminal(element)]).collect();
    define(grammar, module, symbol, Repetition::Unknown, bodies);
    symbol
}

fn define(
    grammar: &mut Grammar,
    module: &Name,
    head: NonterminalId,
    repetition: Repetition,
    bodies: Vec<Vec<NonterminalId>>,
) {
    if grammar.nonterminals[head].repeats.replace(repetition).is_none() {
        for body in bodies {
            grammar.add(Production::new(
                head,
                body.into_iter().map(Symbol::Nonterminal).collect(),
                module.clone(),
                UNWRITTEN,
            ));
        }
    }
}
