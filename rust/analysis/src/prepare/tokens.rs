//! What the solver remembers about a token, so that its text stays the same through all of a production's actions.
//!
//! The memory is a cell on the production's head. If the token's texts can be listed, the cell has a bit for each.
//! Otherwise each question that is asked twice has a cell, with a bit for each answer.

use std::collections::BTreeMap;

use nlgcheck_model::tokens::{Formula, all_texts};
use nlgcheck_model::{ActionId, Language, Name, Op, Origin, Symbol, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{MAX_ATOMS, Mask, TestMasks, bit};

#[derive(Default)]
pub struct Tokens {
    /// The name of each cell, and its bits.
    pub cells: BTreeMap<Name, Vec<Mask>>,
    /// By action and token, where they can be listed.
    texts: FxHashMap<(ActionId, u16), Vec<Name>>,
    /// The actions that ask about a token which their production asks about again.
    remembered: FxHashSet<(ActionId, Name)>,
}

fn bits(count: usize) -> Vec<Mask> {
    (0..count).filter_map(bit).collect()
}

impl Tokens {
    pub fn new(language: &Language) -> Self {
        let (mut tokens, mut by_pattern) = (Self::default(), FxHashMap::default());
        for production in &language.grammar.productions {
            let mut askers = BTreeMap::<Name, Vec<ActionId>>::new();
            for action in production.bindings.iter().map(|binding| binding.action) {
                for op in language.actions[action].ops() {
                    let (Op::Ask(formula) | Op::Write { origin: Origin::Token(formula), .. }) = op else { continue };
                    if let Some(Symbol::Regex(pattern)) = production.terminals().nth(formula.token.into())
                        && let Some(texts) = by_pattern.entry(pattern).or_insert_with(|| all_texts(pattern))
                    {
                        tokens.texts.insert((action, formula.token), texts.clone());
                    }
                    if let Op::Ask(_) = op {
                        askers.entry(tokens.cell_name(action, formula)).or_default().push(action);
                    }
                }
            }
            for (name, actions) in askers.into_iter().filter(|entry| entry.1.len() > 1) {
                tokens.remembered.extend(actions.into_iter().map(|action| (action, name.clone())));
                tokens.cells.insert(name, bits(MAX_ATOMS));
            }
        }
        tokens
    }

    /// No attribute has a name like these.
    fn cell_name(&self, action: ActionId, formula: &Formula) -> Name {
        if self.texts.contains_key(&(action, formula.token)) {
            format!("\0{}", formula.token)
        } else {
            format!("\0{}", formula.written)
        }
        .into()
    }

    /// The cell that remembers the answer, if one does, and its bits for each answer.
    pub fn answers(&self, action: ActionId, formula: &Formula) -> (Option<Name>, TestMasks) {
        let name = self.cell_name(action, formula);
        let answers: Vec<_> = match self.texts.get(&(action, formula.token)) {
            Some(texts) => texts.iter().map(|text| formula.holds_for(text)).collect(),
            None => vec![Some(true), Some(false)],
        };
        let unless = |excluded| {
            let own = bits(answers.len()).into_iter().zip(&answers).filter(|entry| *entry.1 != Some(excluded));
            own.fold(0, |mask, entry| mask | entry.0)
        };
        (
            self.remembered.contains(&(action, name.clone())).then_some(name),
            TestMasks { may_hold: unless(false), may_fail: unless(true) },
        )
    }

    /// What a write of `value` can store.
    pub fn values_of(&self, action: ActionId, value: &Value, origin: &Origin) -> Vec<Value> {
        let listed = || {
            let Origin::Token(formula) = origin else { return None };
            self.texts
                .get(&(action, formula.token))?
                .iter()
                .map(|text| (formula.evaluate)(text).map(Value::Constant))
                .collect()
        };
        listed().unwrap_or_else(|| vec![value.clone()])
    }
}
