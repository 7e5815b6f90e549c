//! Generic signatures. The JVM never checks them, so one that is malformed counts as absent.

use crate::Name;

/// Type arguments nested deeper than this make a signature count as absent.
const MAX_DEPTH: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Generic {
    Class(Name, Vec<Generic>),
    Variable(Name),
    Array(Box<Generic>),
    /// A primitive, `void`, `?` or `? super T`. `? extends T` is read as `T`.
    Other,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct ClassSignature {
    pub variables: Vec<Name>,
    pub supertypes: Vec<Generic>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct MethodSignature {
    pub variables: Vec<Name>,
    pub parameters: Vec<Generic>,
    pub result: Generic,
}

impl Generic {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parser = Parser(text);
        parser.generic(0).filter(|_| parser.0.is_empty())
    }
}

impl ClassSignature {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parser = Parser(text);
        let mut signature = Self { variables: parser.variables()?, supertypes: Vec::new() };
        while !parser.0.is_empty() {
            signature.supertypes.push(parser.generic(0)?);
        }
        Some(signature)
    }
}

impl MethodSignature {
    pub fn parse(text: &str) -> Option<Self> {
        let mut parser = Parser(text);
        let variables = parser.variables()?;
        parser.take('(').then_some(())?;
        let mut parameters = Vec::new();
        while !parser.take(')') {
            parameters.push(parser.generic(0)?);
        }
        Some(Self { variables, parameters, result: parser.generic(0)? })
    }
}

/// Holds the text that is left.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn take(&mut self, mark: char) -> bool {
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn name_before(&mut self, ends: &[char]) -> Option<&'a str> {
        let name;
        (name, self.0) = self.0.split_at(self.0.find(ends)?);
        Some(name)
    }

    /// The names in `<T:Bound:Bound U:Bound>`, if that comes next.
    fn variables(&mut self) -> Option<Vec<Name>> {
        let mut names = Vec::new();
        if !self.take('<') {
            return Some(names);
        }
        while !self.take('>') {
            names.push(self.name_before(&[':'])?.into());
            while self.take(':') {
                if !self.0.starts_with(':') {
                    self.generic(0)?;
                }
            }
        }
        Some(names)
    }

    fn generic(&mut self, depth: usize) -> Option<Generic> {
        let first = self.0.chars().next().filter(|_| depth < MAX_DEPTH)?;
        self.take(first);
        match first {
            'L' => self.class(depth),
            'T' => self.name_before(&[';']).filter(|_| self.take(';')).map(|name| Generic::Variable(name.into())),
            '[' => Some(Generic::Array(Box::new(self.generic(depth + 1)?))),
            '+' => self.generic(depth + 1),
            '-' => self.generic(depth + 1).map(|_| Generic::Other),
            '*' | 'B' | 'C' | 'D' | 'F' | 'I' | 'J' | 'S' | 'V' | 'Z' => Some(Generic::Other),
            _ => None,
        }
    }

    /// Of `Outer<A>.Inner<B>`, only the last arguments are kept.
    fn class(&mut self, depth: usize) -> Option<Generic> {
        let mut name = String::new();
        loop {
            name += self.name_before(&['<', '.', ';'])?;
            let mut arguments = Vec::new();
            if self.take('<') {
                while !self.take('>') {
                    arguments.push(self.generic(depth + 1)?);
                }
            }
            if self.take(';') {
                return Some(Generic::Class(name.into(), arguments));
            }
            self.take('.').then_some(())?;
            name.push('$');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Generic::{Array, Class, Other, Variable};
    use super::*;

    #[test]
    fn reads_variables_wildcards_and_inner_classes() {
        let signature = MethodSignature::parse("<R::La/B;>(La/F<-TT;+TR;>;I)La/Outer<TT;>.Inner<[TR;>;^TX;").unwrap();
        assert_eq!(signature.variables, ["R".into()]);
        assert_eq!(signature.parameters, [Class("a/F".into(), vec![Other, Variable("R".into())]), Other]);
        assert_eq!(signature.result, Class("a/Outer$Inner".into(), vec![Array(Box::new(Variable("R".into())))]));
    }

    #[test]
    fn malformed_and_endless_signatures_count_as_absent() {
        let deep = format!("{}La;{}", "La<".repeat(100_000), ">;".repeat(100_000));
        for text in ["", "La", "La<", "La<>x;", "T", "é", "La;La;", &deep] {
            assert_eq!(Generic::parse(text), None);
        }
    }
}
