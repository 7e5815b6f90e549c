//! Rewrites Neverlang's `$` and `#` forms to calls, and leaves the Java around them as it is.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use nlgcheck_source::Span;
use nlgcheck_source::ast::{Position, Production};
use nlgcheck_source::tokens::{Token, TokenKind, assignment_length, template_holes, tokenize};

use super::Form;

/// Attribute names, by position.
pub type Attributes = BTreeMap<i32, BTreeSet<String>>;

pub struct Rewriter<'a> {
    text: &'a str,
    syntax: &'a [Production],
    form: Form,
    pub read: Attributes,
    pub written: Attributes,
    pub endemics: BTreeSet<String>,
}

impl<'a> Rewriter<'a> {
    pub fn new(text: &'a str, syntax: &'a [Production], form: Form) -> Self {
        Self { text, syntax, form, read: Attributes::new(), written: Attributes::new(), endemics: BTreeSet::new() }
    }

    pub fn template(&mut self, body: Span) -> Result<String> {
        let (mut parts, mut copied) = (Vec::new(), body.start);
        for hole in template_holes(self.text, body.clone()) {
            parts.push(format!("{:?}", &self.text[copied..hole.start - 2]));
            copied = (hole.end + 2).min(body.end);
            parts.push(format!("({})", self.java(hole)?));
        }
        parts.push(format!("{:?}", &self.text[copied..body.end]));
        Ok(format!("$ctx.node().setValue(\"Text\", {});", parts.join(" + ")))
    }

    pub fn java(&mut self, span: Span) -> Result<String> {
        let syntax = self.syntax;
        let tokens = tokenize(self.text, span.clone(), &|name| {
            syntax.iter().any(|production| production.label.as_deref() == Some(name))
        });
        let (mut java, mut copied, mut rest) = (String::new(), span.start, &tokens[..]);
        // The bracket depth of each assignment whose value is still open.
        let (mut depth, mut assignments) = (0, Vec::new());
        while let [token, after @ ..] = rest {
            java += &self.text[copied..token.span.start];
            if matches!(token.kind, TokenKind::Punctuation(';' | ')' | '}')) && assignments.last() == Some(&depth) {
                assignments.pop();
                java += if self.form == Form::New { "))" } else { ")" };
            }
            match token.kind {
                TokenKind::Punctuation('(' | '{') => depth += 1,
                TokenKind::Punctuation(')' | '}') => depth -= 1,
                TokenKind::Attribute { .. } if assignment_length(after).is_some() => assignments.push(depth),
                _ => {}
            }
            let (replacement, more) = self.rewrite(token, after)?;
            java += &replacement;
            (copied, rest) = (rest[more].span.end, &after[more..]);
        }
        Ok(java + &self.text[copied..span.end])
    }

    fn position(&self, node: &Position) -> Result<i32> {
        node.resolve(self.syntax).context("a position is out of range")
    }

    /// The Java for `token`, and how many of the tokens after it that takes the place of.
    fn rewrite(&mut self, token: &Token, after: &[Token]) -> Result<(String, usize)> {
        let is = |index: usize, mark| after.get(index).is_some_and(|token| token.kind == TokenKind::Punctuation(mark));
        Ok(match (&token.kind, after.first().map(|next| &next.kind)) {
            (TokenKind::Word("eval"), Some(TokenKind::Node(node))) => {
                (format!("$ctx.eval($ctx.nt({}));", self.position(node)?), 1 + usize::from(is(1, ';')))
            }
            (TokenKind::Node(node), _) => (format!("$ctx.nt({})", self.position(node)?), 0),
            (TokenKind::Terminal(index), _) => (format!("$n.tchild({index}).token"), 0),
            (TokenKind::Endemic(name), _) => {
                self.endemics.insert(name.to_string());
                (format!("$ctx.root().<{name}>getValue(\"${name}\")"), 0)
            }
            (TokenKind::Attribute { node, name, evaluates }, _) => {
                let (position, assignment) = (self.position(node)?, assignment_length(after));
                if assignment.is_some() { &mut self.written } else { &mut self.read }
                    .entry(position)
                    .or_default()
                    .insert(name.to_string());
                let (name, value_opening) = match self.form {
                    Form::New => (format!("$ctx.attr({position}, {name:?})"), "(java.lang.Object)("),
                    Form::Old => (format!("{name:?}"), ""),
                };
                match assignment {
                    Some(length) => (format!("$ctx.nt({position}).setValue({name}, {value_opening}"), length),
                    None if *evaluates => (format!("$ctx.evalReturn($ctx.nt({position}), {name})"), 0),
                    None => (format!("$ctx.nt({position}).getValue({name})"), 0),
                }
            }
            _ => (self.text[token.span.clone()].into(), 0),
        })
    }
}
