//! The accesses that an action's text spells out.

use nlgcheck_model::Access;

use crate::Span;
use crate::ast::{Action, Production};
use crate::tokens::{Token, TokenKind, assignment_length, template_holes, tokenize};

const CONDITIONAL_KEYWORDS: [&str; 8] = ["if", "else", "for", "while", "switch", "case", "try", "catch"];

#[derive(Debug)]
pub(crate) struct Mention<'a> {
    pub access: Access,
    pub position: Option<i32>,
    pub name: Option<&'a str>,
    pub in_guard: bool,
    /// Whether it is written as `$node.name`, and not as a call.
    pub is_sugar: bool,
    pub span: Span,
    /// The keyword that decides whether this is reached.
    pub condition: Option<Span>,
}

#[derive(Debug, Default)]
pub(crate) struct Outline<'a> {
    pub mentions: Vec<Mention<'a>>,
    /// Every identifier and literal, the guard's first.
    pub words: Vec<&'a str>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str, action: &Action, syntax: &[Production]) -> Self {
        // The syntax may be in a jar, and then any name but `$n` may be a label.
        let is_label =
            |name: &str| name != "n" || syntax.iter().any(|production| production.label.as_deref() == Some(name));
        let mut outline = Self::default();
        let mut scan = |span: Span, in_guard| outline.scan(&tokenize(text, span, &is_label), syntax, in_guard);
        action.guard.iter().for_each(|guard| scan(guard.clone(), true));
        if action.language.as_deref() == Some("template") {
            template_holes(text, action.body.clone()).into_iter().for_each(|hole| scan(hole, false));
        } else {
            scan(action.body.clone(), false);
        }
        outline
    }

    fn scan(&mut self, tokens: &[Token<'a>], syntax: &[Production], in_guard: bool) {
        let mut conditions = Conditions::default();
        self.mentions.reserve(tokens.len());
        for (index, token) in tokens.iter().enumerate() {
            conditions.advance(token);
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            let mut add = |access, position, name, span| {
                let (is_sugar, condition) = (matches!(token.kind, TokenKind::Attribute { .. }), conditions.current());
                self.mentions.push(Mention { access, position, name, in_guard, is_sugar, span, condition });
            };
            match &token.kind {
                TokenKind::Attribute { node, name, evaluates } => {
                    let position = node.resolve(syntax);
                    if *evaluates {
                        add(Access::Eval, position, None, token.span.clone());
                    }
                    let access = if assignment_length(after).is_some() { Access::Write } else { Access::Read };
                    add(access, position, Some(name), token.span.clone());
                    add(Access::Node, position, None, token.span.clone());
                }
                TokenKind::Node(node) => {
                    let position = node.resolve(syntax);
                    if let Some(Token { kind: TokenKind::Word("eval"), span }) = before.last() {
                        add(Access::Eval, position, None, span.start..token.span.end);
                    }
                    add(Access::Node, position, None, token.span.clone());
                }
                TokenKind::Endemic(name) => add(Access::Endemic, None, Some(name), token.span.clone()),
                TokenKind::Word(word) => {
                    self.words.push(word);
                    let is_reference = matches!(before, [.., first, second] if is(first, ':') && is(second, ':'));
                    if is_reference || after.first().is_some_and(|next| is(next, '(')) {
                        add(Access::Call, None, Some(word), token.span.clone());
                        if let Some((access, name, end)) = api_call(word, after) {
                            add(access, None, name, token.span.start..end.unwrap_or(token.span.end));
                        }
                    }
                }
                TokenKind::Literal(content) => self.words.push(content),
                TokenKind::Terminal(_) | TokenKind::Punctuation(_) => {}
            }
        }
    }
}

fn is(token: &Token, mark: char) -> bool {
    token.kind == TokenKind::Punctuation(mark)
}

/// The access that a call to Neverlang's API makes, the name in its first literal, and where that ends.
fn api_call<'a>(method: &str, after: &[Token<'a>]) -> Option<(Access, Option<&'a str>, Option<usize>)> {
    let access = match method {
        "getValue" | "getOptValue" | "evalReturn" | "collectFrom" | "collectAllFrom" => Access::Read,
        "setValue" => Access::Write,
        "eval" | "evalChildren" => return Some((Access::Eval, None, None)),
        _ => return None,
    };
    let mut depth = 0;
    let mut arguments = after.iter().take_while(|token| {
        depth += i32::from(is(token, '(')) - i32::from(is(token, ')'));
        depth > 0
    });
    let literal = arguments
        .find_map(|token| if let TokenKind::Literal(name) = token.kind { Some((name, token.span.end)) } else { None });
    Some((access, literal.map(|found| found.0), literal.map(|found| found.1)))
}

/// Tracks which conditional keyword governs the current token.
#[derive(Default)]
struct Conditions {
    /// The keyword of each open block.
    blocks: Vec<Option<Span>>,
    /// A keyword whose statement has not ended.
    pending: Option<Span>,
    /// The keyword that governs the last `return`.
    early_exit: Option<Span>,
    parentheses: usize,
}

impl Conditions {
    fn advance(&mut self, token: &Token) {
        match token.kind {
            TokenKind::Word(word) if CONDITIONAL_KEYWORDS.contains(&word) => self.pending = Some(token.span.clone()),
            TokenKind::Word("return") => self.early_exit = self.current(),
            TokenKind::Punctuation('(') => self.parentheses += 1,
            TokenKind::Punctuation(')') => self.parentheses = self.parentheses.saturating_sub(1),
            TokenKind::Punctuation('{') => {
                let keyword = self.pending.take().or_else(|| self.blocks.last().cloned().flatten());
                self.blocks.push(keyword);
            }
            TokenKind::Punctuation('}') => {
                self.blocks.pop();
            }
            TokenKind::Punctuation(';') if self.parentheses == 0 => self.pending = None,
            _ => {}
        }
    }

    fn current(&self) -> Option<Span> {
        self.pending.clone().or_else(|| self.blocks.last().cloned().flatten()).or_else(|| self.early_exit.clone())
    }
}
