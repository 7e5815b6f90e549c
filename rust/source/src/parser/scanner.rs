use super::ParseError;
use crate::Span;

pub(crate) type Result<T> = std::result::Result<T, ParseError>;

/// A position in the text, with the steps that both the unit parser and the Java tokenizer take.
#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    pub text: &'a str,
    pub offset: usize,
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Scanner<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn error<T>(&self, expected: &str) -> Result<T> {
        Err(ParseError { offset: self.offset, expected: expected.into() })
    }

    pub fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        // Nearly all of it is ASCII, which needs no decoding.
        let mut length = rest.bytes().take_while(|&byte| byte.is_ascii() && accepts(byte.into())).count();
        if rest.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
            length += rest[length..].find(|character| !accepts(character)).unwrap_or(rest.len() - length);
        }
        self.offset += length;
        &rest[..length]
    }

    pub fn take_character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.offset += character.len_utf8();
        Some(character)
    }

    /// Takes `prefix` if it comes next, with nothing before it.
    #[inline(always)]
    pub fn take(&mut self, prefix: &str) -> bool {
        let found = self.text.as_bytes()[self.offset..].starts_with(prefix.as_bytes());
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    /// Moves past the next `end`, or to the end of the text.
    fn skip_past(&mut self, end: &str) {
        self.offset = self.rest().find(end).map_or(self.text.len(), |found| self.offset + found + end.len());
    }

    /// Skips white space, comments, and the `@\…@` escapes of sources that are kept for typesetting.
    #[inline]
    pub fn skip_trivia(&mut self) {
        // Most tokens follow at once.
        if !matches!(self.text.as_bytes().get(self.offset), Some(b'!'..=b'.' | b'0'..=b'?' | b'A'..=b'~')) {
            self.skip_some_trivia();
        }
    }

    fn skip_some_trivia(&mut self) {
        loop {
            self.take_while(char::is_whitespace);
            let end = match self.text.as_bytes()[self.offset..] {
                [b'/', b'/', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                [b'@', b'\\', ..] => "@",
                _ => return,
            };
            self.offset += 2;
            self.skip_past(end);
        }
    }

    /// Takes the rest of a literal, up to an unescaped `end`, and returns its content.
    pub fn take_literal(&mut self, end: &str) -> &'a str {
        let (start, one_line) = (self.offset, end.len() == 1);
        loop {
            let content = &self.text[start..self.offset];
            if self.take(end) || one_line && self.rest().starts_with('\n') {
                return content;
            }
            match self.take_character() {
                None => return content,
                Some('\\') => {
                    self.take_character();
                }
                Some(_) => {}
            }
        }
    }

    pub fn eat(&mut self, punctuation: &str) -> bool {
        self.skip_trivia();
        self.take(punctuation)
    }

    pub fn expect(&mut self, punctuation: &str) -> Result<()> {
        if self.eat(punctuation) { Ok(()) } else { self.error(&format!("`{punctuation}`")) }
    }

    /// Runs `parse`, and goes back if it yields nothing.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.offset;
        let parsed = parse(self);
        if parsed.is_none() {
            self.offset = start;
        }
        parsed
    }

    /// Takes the words of `phrase` if they come next.
    pub fn keyword(&mut self, phrase: &str) -> bool {
        self.attempt(|scanner| {
            phrase.split(' ').all(|word| scanner.name().is_ok_and(|name| name == word)).then_some(())
        })
        .is_some()
    }

    pub fn expect_keyword(&mut self, phrase: &str) -> Result<()> {
        if self.keyword(phrase) { Ok(()) } else { self.error(&format!("`{phrase}`")) }
    }

    /// A name, which may hold dots and hyphens between its words, or stand between backticks.
    pub fn name(&mut self) -> Result<&'a str> {
        self.skip_trivia();
        if self.take("`") {
            return Ok(self.take_literal("`"));
        }
        let start = self.offset;
        while !self.take_while(is_word_character).is_empty() {
            match self.rest().strip_prefix(['.', '-']) {
                Some(after) if after.starts_with(is_word_character) => self.offset += 1,
                _ => break,
            }
        }
        if self.offset == start { self.error("a name") } else { Ok(&self.text[start..self.offset]) }
    }

    pub fn number(&mut self) -> Result<i32> {
        self.skip_trivia();
        self.take_while(|character| character.is_ascii_digit()).parse().or_else(|_| self.error("a number"))
    }

    /// The span that `parse` covers, without the trivia before it.
    pub fn spanned<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Span)> {
        self.skip_trivia();
        let start = self.offset;
        Ok((parse(self)?, start..self.offset))
    }

    /// Skips Java up to an `end` that is outside every brace, literal and comment, and returns the span before it.
    pub fn java_until(&mut self, end: &str) -> Result<Span> {
        let (start, mut depth) = (self.offset, 0_usize);
        let is_plain = |own: char| own.is_ascii() && !matches!(own, '{' | '}' | '"' | '\'' | '/' | '@');
        let first_of_end = end.chars().next();
        loop {
            self.take_while(|character| is_plain(character) && Some(character) != first_of_end);
            self.skip_trivia();
            let span = start..self.offset;
            if depth == 0 && self.take(end) {
                return Ok(span);
            }
            if self.take_while(is_word_character).is_empty() && self.java_literal().is_none() {
                match self.take_character() {
                    Some('{') => depth += 1,
                    Some('}') if depth > 0 => depth -= 1,
                    Some('}') | None => return self.error(&format!("`{end}`")),
                    Some(_) => {}
                }
            }
        }
    }

    pub fn java_literal(&mut self) -> Option<&'a str> {
        let quote = match self.text.as_bytes()[self.offset..] {
            [b'"', b'"', b'"', ..] => "\"\"\"",
            [b'"', ..] => "\"",
            [b'\'', ..] => "'",
            _ => return None,
        };
        self.offset += quote.len();
        Some(self.take_literal(quote))
    }
}
