//! The tokens of an action's code: Java, with Neverlang's `$` and `#` forms.

use crate::Span;
use crate::ast::Position;
use crate::parser::scanner::{Scanner, is_word_character};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind<'a> {
    /// `$1` or `$label[1]`.
    Node(Position),
    /// `$1.name`, or with `evaluates`, `$1:name`.
    Attribute {
        node: Position,
        name: &'a str,
        evaluates: bool,
    },
    /// `$$Name`.
    Endemic(&'a str),
    /// `#0`.
    Terminal(&'a str),
    /// An identifier, keyword or number, `$n` and `$ctx` among them.
    Word(&'a str),
    /// The content of a string or character literal.
    Literal(&'a str),
    Punctuation(char),
}

/// The tokens of `text[span]`. `$name` is a node if `is_label` says so.
pub fn tokenize<'a>(text: &'a str, span: Span, is_label: &dyn Fn(&str) -> bool) -> Vec<Token<'a>> {
    let mut scanner = Scanner { text: &text[..span.end], offset: span.start };
    std::iter::from_fn(|| {
        scanner.skip_trivia();
        let start = scanner.offset;
        let kind = next_token(&mut scanner, is_label)?;
        Some(Token { kind, span: start..scanner.offset })
    })
    .collect()
}

/// The spans between `{{` and `}}` in a template.
pub fn template_holes(text: &str, body: Span) -> Vec<Span> {
    let mut scanner = Scanner { text: &text[..body.end], offset: body.start };
    let mut holes = Vec::new();
    while let Some(found) = scanner.rest().find("{{") {
        scanner.offset += found;
        scanner.take_while(|character| character == '{');
        let start = scanner.offset;
        holes.push(start..start + scanner.take_literal("}}").len());
    }
    holes
}

/// If the tokens that follow an attribute assign to it, how many come before the value: `=`, or `: Type =`.
pub fn assignment_length(after: &[Token]) -> Option<usize> {
    let is = |index: usize, mark| after.get(index).is_some_and(|token| token.kind == TokenKind::Punctuation(mark));
    let in_type = |token: &&Token| matches!(token.kind, TokenKind::Word(_) | TokenKind::Punctuation('.'));
    let equals = if is(0, ':') { 1 + after[1..].iter().take_while(in_type).count() } else { 0 };
    (is(equals, '=') && !is(equals + 1, '=')).then_some(equals + 1)
}

fn next_token<'a>(scanner: &mut Scanner<'a>, is_label: &dyn Fn(&str) -> bool) -> Option<TokenKind<'a>> {
    if let Some(content) = scanner.java_literal() {
        return Some(TokenKind::Literal(content));
    }
    if scanner.take("$$") {
        return Some(TokenKind::Endemic(scanner.take_while(is_word_character)));
    }
    if scanner.take("#") {
        return Some(TokenKind::Terminal(scanner.take_while(is_word_character)));
    }
    if let Some(node) = scanner.attempt(|scanner| node(scanner, is_label)) {
        let attribute = scanner.attempt(|scanner| {
            let evaluates = scanner.take(":");
            let name = (evaluates || scanner.take(".")).then(|| scanner.take_while(is_word_character))?;
            let is_method = scanner.rest().trim_start().starts_with('(');
            (!name.is_empty() && !is_method).then_some((name, evaluates))
        });
        return Some(match attribute {
            Some((name, evaluates)) => TokenKind::Attribute { node, name, evaluates },
            None => TokenKind::Node(node),
        });
    }
    match scanner.take_while(|character| is_word_character(character) || character == '$') {
        "" => scanner.take_character().map(TokenKind::Punctuation),
        word => Some(TokenKind::Word(word)),
    }
}

fn node(scanner: &mut Scanner, is_label: &dyn Fn(&str) -> bool) -> Option<Position> {
    let word = scanner.take("$").then(|| scanner.take_while(is_word_character))?;
    if let Ok(offset) = word.parse() {
        return Some(Position { label: None, offset });
    }
    let index = scanner.attempt(|scanner| {
        let index = scanner.take("[").then(|| scanner.number().ok())??;
        scanner.eat("]").then_some(index)
    });
    (word != "ctx" && is_label(word)).then(|| Position { label: Some(word.into()), offset: index.unwrap_or(0) })
}
