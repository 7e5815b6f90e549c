//! The user's own programs. One of them declares what a failing piece needs, so the piece gets further inside it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use nlgcheck_model::tokens::Pattern;
use nlgcheck_model::{Chart, Grammar, NonterminalId, Phrase, Symbol};
use nlgcheck_source::Text;

/// Parsing takes cubic time, so a longer sample is only tried alone.
const MAX_TOKENS: usize = 400;
/// How many parts of the failing program are tried, in how many places of a sample, and with how many choices of names.
const MAX_PIECES: usize = 6;
const MAX_PLACES: usize = 2;
const NAMINGS: usize = 6;

pub fn read(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        let entry =
            entry.with_context(|| format!("cannot list the samples in {}: correct --samples", folder.display()))?;
        if entry.file_type().is_file() {
            let unreadable = || format!("cannot read the sample {}: move it out of the folder", entry.path().display());
            texts.push(Text::read(entry.path()).with_context(unreadable)?.content);
        }
    }
    Ok(texts)
}

#[derive(Clone, Copy)]
struct Token<'a> {
    symbol: &'a Symbol,
    text: &'a str,
}

pub struct Splicer<'a> {
    grammar: &'a Grammar,
    start: NonterminalId,
    /// Keywords come first. Each regex has its pattern.
    terminals: Vec<(&'a Symbol, Option<Pattern>)>,
}

impl<'a> Splicer<'a> {
    pub fn new(grammar: &'a Grammar, start: NonterminalId) -> Self {
        let mut terminals = Vec::<(&Symbol, _)>::new();
        for symbol in grammar.productions.iter().flat_map(|production| production.terminals()) {
            if terminals.iter().all(|known| known.0 != symbol) {
                terminals
                    .push((symbol, if let Symbol::Regex(regex) = symbol { Some(Pattern::new(regex)) } else { None }));
            }
        }
        terminals.sort_by_key(|terminal| terminal.1.is_some());
        Self { grammar, start, terminals }
    }

    /// Programs that are `sample` with a part of `program` in it. There are none if we cannot parse both.
    pub fn put_into(&self, sample: &'a str, program: &'a str) -> Vec<String> {
        let (sample, program) = (self.tokens(sample), self.tokens(program));
        let head = |phrase: &Phrase| self.grammar.productions[phrase.production].head;
        let mut places = self.phrases(&sample);
        // Declarations come first, so the last places are the best.
        places.sort_by_key(|place| std::cmp::Reverse(place.tokens.start));
        let mut pieces = self.phrases(&program);
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.tokens.len()));
        let mut shapes = Vec::new();
        for piece in pieces.iter().filter(|piece| !piece.tokens.is_empty()) {
            for place in places.iter().filter(|place| head(place) == head(piece)).take(MAX_PLACES) {
                shapes.extend(self.ways(&sample, place.tokens.clone(), &program[piece.tokens.clone()]));
            }
            if shapes.len() >= MAX_PIECES * MAX_PLACES * 2 {
                break;
            }
        }
        let (mut random, mut seen) = (fastrand::Rng::with_seed(0), BTreeSet::new());
        let rounds = (0..NAMINGS).flat_map(|round| shapes.iter().map(move |shape| (round, shape)));
        let texts =
            rounds.map(|(round, (tokens, piece))| named(tokens, piece, &sample, (round > 0).then_some(&mut random)));
        texts.filter(|text| seen.insert(text.clone())).collect()
    }

    /// The sample with the piece after `place`, where the grammar allows that, and instead of it. Each has the piece's range.
    fn ways(
        &self,
        sample: &[Token<'a>],
        place: Range<usize>,
        piece: &[Token<'a>],
    ) -> Vec<(Vec<Token<'a>>, Range<usize>)> {
        let (before, after) = sample.split_at(place.end);
        let separator =
            after.first().or(sample[..place.start].last()).filter(|own| matches!(own.symbol, Symbol::Keyword(_)));
        let openings =
            [before.to_vec(), before.iter().chain(separator).copied().collect(), sample[..place.start].to_vec()];
        let whole =
            |opening: Vec<Token<'a>>| ([&opening, piece, after].concat(), opening.len()..opening.len() + piece.len());
        openings
            .into_iter()
            .map(whole)
            .filter(|way| Chart::new(self.grammar, &symbols(&way.0)).accepts(self.start))
            .collect()
    }

    fn phrases(&self, tokens: &[Token]) -> Vec<Phrase> {
        Chart::new(self.grammar, &symbols(tokens)).phrases(self.start)
    }

    /// Takes the longest terminal each time. Empty if some text is no terminal.
    fn tokens(&self, mut rest: &'a str) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        while let Some(text) = Some(rest.trim_start()).filter(|text| !text.is_empty()) {
            let length = |(symbol, pattern): &(&'a Symbol, Option<Pattern>)| match symbol {
                Symbol::Keyword(word) => text.starts_with(&**word).then(|| (word.len(), *symbol)),
                _ => Some((pattern.as_ref()?.longest_prefix(text)?, *symbol)),
            };
            let longest = self.terminals.iter().rev().filter_map(length).max_by_key(|found| found.0);
            let Some((length, symbol)) = longest.filter(|found| found.0 > 0 && tokens.len() < MAX_TOKENS) else {
                return Vec::new();
            };
            tokens.push(Token { symbol, text: &text[..length] });
            rest = &text[length..];
        }
        tokens
    }
}

fn symbols<'a>(tokens: &[Token<'a>]) -> Vec<&'a Symbol> {
    tokens.iter().map(|token| token.symbol).collect()
}

/// The text, with the piece's names and numbers taken from the sample: at random, or else the first of each kind.
fn named(tokens: &[Token], piece: &Range<usize>, sample: &[Token], mut random: Option<&mut fastrand::Rng>) -> String {
    let text = |(index, token): (usize, &Token)| {
        let alike: Vec<_> =
            sample.iter().filter(|other| piece.contains(&index) && other.symbol == token.symbol).collect();
        let pick = random.as_mut().map_or(0, |random| random.usize(..alike.len().max(1)));
        alike.get(pick).map_or(token.text, |other| other.text).to_string()
    };
    tokens.iter().enumerate().map(text).collect::<Vec<_>>().join(" ")
}
