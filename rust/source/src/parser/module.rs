//! Modules: productions, roles and actions.

use super::scanner::{Result, Scanner, is_word_character};
use crate::Span;
use crate::ast::{Action, Module, Position, Production, Role, Symbol, SymbolKind};

/// Sections of a syntax whose entries, like `$0 <-- { … };` and `Name = { … };`, only serve editors.
const EDITOR_HINTS: [&str; 3] = ["categories", "in-buckets", "out-buckets"];

impl Scanner<'_> {
    pub(super) fn module(&mut self, language: Option<String>) -> Result<Module> {
        let mut module = Module::default();
        // A file that only lacks its last brace still shows where everything is.
        while !self.eat("}") && !self.rest().is_empty() {
            if self.keyword("imports") {
                self.expect("{")?;
                while !self.eat("}") {
                    module.imports.push(self.text[self.java_until(";")?].trim().into());
                }
            } else if self.keyword("reference syntax from") {
                module.syntax_from = Some(self.name()?.into());
            } else if self.keyword("reference syntax") {
                module.productions = self.syntax()?;
            } else if self.keyword("role") {
                module.roles.push(self.role(&language)?);
            } else {
                self.skip_section()?;
            }
        }
        Ok(module)
    }

    fn syntax(&mut self) -> Result<Vec<Production>> {
        self.expect("{")?;
        let mut productions = Vec::new();
        while !self.eat("}") {
            let mut ahead = self.clone();
            let word = ahead.name().unwrap_or_default();
            if ahead.eat("{") {
                self.skip_section()?;
            } else if EDITOR_HINTS.contains(&word) || self.rest().starts_with(['$', '#']) || ahead.eat("=") {
                self.java_until(";")?;
            } else {
                productions.push(self.production()?);
            }
        }
        Ok(productions)
    }

    fn production(&mut self) -> Result<Production> {
        let label = self.attempt(|scanner| {
            let bracketed = scanner.eat("[");
            let label = scanner.name().ok()?;
            scanner.eat(if bracketed { "]" } else { ":" }).then(|| label.into())
        });
        let (head, head_span) = self.spanned(Self::name)?;
        self.expect("<-")?;
        self.take("-");
        let mut symbols = Vec::new();
        while !self.eat(";") {
            let ((kind, text), span) = self.spanned(Self::symbol)?;
            symbols.push(Symbol { kind, text, span });
        }
        let span = head_span.start..symbols.last().map_or(head_span.end, |last| last.span.end);
        Ok(Production { label, head: head.into(), symbols, span })
    }

    fn symbol(&mut self) -> Result<(SymbolKind, String)> {
        if self.take("\"") {
            return Ok((SymbolKind::Keyword, self.take_literal("\"").into()));
        }
        if self.take("/") {
            let pattern = self.take_literal("/").replace("\\/", "/");
            // A regex may be followed by its description.
            for (open, close) in [("[", "]"), ("{", "}")] {
                if self.take(open) {
                    self.take_literal(close);
                }
            }
            return Ok((SymbolKind::Regex, pattern));
        }
        let name = self.name()?.into();
        let repeat = ['?', '*', '+'].into_iter().find(|&mark| self.take(mark.encode_utf8(&mut [0; 4])));
        Ok((repeat.map_or(SymbolKind::Nonterminal, SymbolKind::Repeated), name))
    }

    pub(super) fn action_language(&mut self) -> Result<Option<String>> {
        if !self.eat("<") {
            return Ok(None);
        }
        let language = self.name()?;
        self.expect(">")?;
        Ok(Some(language.into()))
    }

    fn role(&mut self, inherited_language: &Option<String>) -> Result<Role> {
        self.expect("(")?;
        let name = self.role_name()?;
        self.expect(")")?;
        let language = self.action_language()?.or_else(|| inherited_language.clone());
        self.expect("{")?;
        let mut actions = Vec::new();
        while !self.eat("}") {
            let mut action = self.action_header()?;
            action.language = action.language.or_else(|| language.clone()).filter(|language| language != "java");
            action.body = match &action.language {
                None => self.java_until("}")?,
                Some(language) => self.foreign_body(language == "template")?,
            };
            self.take(".");
            actions.push(action);
        }
        Ok(Role { name, actions })
    }

    fn guard(&mut self) -> Result<Option<Span>> {
        let opened = self.attempt(|scanner| (scanner.keyword("when") && scanner.eat("(")).then_some(()));
        opened.map(|()| if self.take("%") { self.java_until("%)") } else { self.java_until(")") }).transpose()
    }

    fn action_header(&mut self) -> Result<Action> {
        let guard_before = self.guard()?;
        self.skip_trivia();
        let start = self.offset;
        let position = self.action_position()?;
        self.eat(":");
        let guard = self.guard()?.or(guard_before);
        let language = self.action_language()?;
        let evaluates_children = self.eat("@{");
        if !evaluates_children {
            self.expect(".{")?;
        }
        Ok(Action { position, header: start..self.offset, guard, body: Span::default(), language, evaluates_children })
    }

    fn action_position(&mut self) -> Result<Position> {
        if self.rest().starts_with(|character: char| character.is_ascii_digit()) {
            return Ok(Position { label: None, offset: self.number()? });
        }
        let bracketed = self.eat("[");
        let label = Some(self.name()?.into());
        let mut offset = 0;
        if self.eat("[") {
            offset = self.number()?;
            self.expect("]")?;
        }
        if bracketed {
            self.expect("]")?;
        }
        Ok(Position { label, offset })
    }

    /// We do not know another language's strings and brackets, so its text ends at the first `}.` that a role can go on from.
    fn foreign_body(&mut self, is_template: bool) -> Result<Span> {
        let start = self.offset;
        loop {
            if is_template && self.take("{{") {
                self.take_literal("}}");
                continue;
            }
            if let Some(after) = self.rest().strip_prefix("}.").filter(|after| !after.starts_with(is_word_character)) {
                let mut ahead = Scanner { text: after, offset: 0 };
                if ahead.eat("}") || ahead.clone().keyword("when") || ahead.action_header().is_ok() {
                    self.offset += 1;
                    return Ok(start..self.offset - 1);
                }
            }
            if self.take_character().is_none() {
                return self.error("`}.`");
            }
        }
    }
}
