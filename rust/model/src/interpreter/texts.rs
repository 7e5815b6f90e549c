//! Which texts are worth giving to a token.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tokens::{Formula, Pattern, all_texts};
use crate::{Constant, Language, Name, Op, Origin, ProductionId, Symbol, Test};

const MAX_HINTS: usize = 64;

pub(super) struct Texts<'a> {
    language: &'a Language,
    lexicon: OnceCell<Lexicon<'a>>,
    by_pattern: RefCell<FxHashMap<Name, Rc<[Name]>>>,
    by_token: RefCell<FxHashMap<Token, Rc<[Name]>>>,
}

type Token = (ProductionId, u16);

struct Lexicon<'a> {
    keywords: FxHashSet<&'a Name>,
    patterns: FxHashMap<&'a Name, Pattern>,
    /// The tests for constants, which a text that was stored in an attribute may meet.
    tests: Vec<&'a Test>,
    hints: Vec<Name>,
}

impl<'a> Lexicon<'a> {
    fn of(language: &'a Language) -> Self {
        let (mut keywords, mut patterns) = (FxHashSet::default(), FxHashMap::default());
        for symbol in language.grammar.productions.iter().flat_map(|production| &production.symbols) {
            match symbol {
                Symbol::Keyword(keyword) => drop(keywords.insert(keyword)),
                Symbol::Regex(pattern) => drop(patterns.entry(pattern).or_insert_with(|| Pattern::new(pattern))),
                Symbol::Nonterminal(_) => {}
            }
        }
        let (mut tests, mut hints) = (Vec::new(), BTreeSet::new());
        for op in language.actions.iter().flat_map(|action| action.ops()) {
            hints.extend(formula_of(op).into_iter().flat_map(|formula| formula.hints.iter().cloned()));
            let Op::Test { test, .. } = op else { continue };
            let hint: Name = match test {
                Test::Equals(Constant::Int(number)) | Test::Less(number) => number.to_string().into(),
                Test::Equals(Constant::String(text)) => text.clone(),
                _ => continue,
            };
            if tests.len() < MAX_HINTS && !tests.contains(&test) {
                tests.push(test);
                hints.insert(hint);
            }
        }
        Self { keywords, patterns, tests, hints: hints.into_iter().take(4 * MAX_HINTS).collect() }
    }

    /// A text that a keyword or another regex matches too may be read as another token.
    fn candidates(&self, pattern: &Name) -> Vec<Name> {
        let mut texts = all_texts(pattern).unwrap_or_else(|| self.patterns[pattern].samples(&self.hints));
        let readable = self.patterns[pattern].samples(&[]).into_iter().next();
        let has_rival = |text: &Name| self.patterns.iter().any(|(other, own)| *other != pattern && own.matches(text));
        texts.retain(|text| !text.is_empty());
        texts.sort_by_cached_key(|text| {
            (self.keywords.contains(text), has_rival(text), Some(text) != readable.as_ref())
        });
        if texts.is_empty() { vec![format!("<{pattern}>").into()] } else { texts }
    }
}

fn formula_of(op: &Op) -> Option<&Formula> {
    if let Op::Ask(formula) | Op::Write { origin: Origin::Token(formula), .. } = op { Some(formula) } else { None }
}

impl<'a> Texts<'a> {
    pub fn new(language: &'a Language) -> Self {
        Self { language, lexicon: OnceCell::new(), by_pattern: RefCell::default(), by_token: RefCell::default() }
    }

    fn lexicon(&self) -> &Lexicon<'a> {
        self.lexicon.get_or_init(|| Lexicon::of(self.language))
    }

    pub fn candidates(&self, production: ProductionId, token: u16) -> Rc<[Name]> {
        match self.language.grammar.productions[production].terminals().nth(token.into()) {
            Some(Symbol::Regex(pattern)) => {
                let compute = || self.lexicon().candidates(pattern).into();
                self.by_pattern.borrow_mut().entry(pattern.clone()).or_insert_with(compute).clone()
            }
            Some(Symbol::Keyword(keyword)) => [keyword.clone()].into(),
            _ => [Name::default()].into(),
        }
    }

    /// One candidate for each way in which the production's formulas and the language's tests can come out.
    pub fn telling_apart(&self, production: ProductionId, token: u16) -> Rc<[Name]> {
        let compute = || {
            let bindings = &self.language.grammar.productions[production].bindings;
            let ops = bindings.iter().flat_map(|binding| self.language.actions[binding.action].ops());
            let ops: Vec<_> = ops.filter(|op| formula_of(op).is_some_and(|formula| formula.token == token)).collect();
            let mut texts = self.candidates(production, token).to_vec();
            if ops.is_empty() {
                return texts[..1].into();
            }
            let throws =
                |text: &Name| ops.iter().filter_map(|op| formula_of(op)).any(|own| (own.evaluate)(text).is_none());
            texts.sort_by_cached_key(throws);
            let mut seen = FxHashSet::default();
            texts.retain(|text| seen.insert(ops.iter().map(|op| self.outcomes(op, text)).collect::<Vec<_>>()));
            texts.into()
        };
        self.by_token.borrow_mut().entry((production, token)).or_insert_with(compute).clone()
    }

    fn outcomes(&self, op: &Op, text: &str) -> Option<Vec<bool>> {
        let formula = formula_of(op)?;
        if let Op::Ask(_) = op {
            return Some(vec![formula.holds_for(text)?]);
        }
        let value = (formula.evaluate)(text)?;
        Some(self.lexicon().tests.iter().map(|test| value.passes(test) == Some(true)).collect())
    }
}
