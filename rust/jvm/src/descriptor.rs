use anyhow::{Context, Result, bail, ensure};

use crate::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JavaType {
    /// Holds the descriptor's letter.
    Primitive(u8),
    Reference(Name),
}

impl JavaType {
    pub fn parse(descriptor: &str) -> Result<Self> {
        let (parsed, rest) = Self::parse_prefix(descriptor)?;
        ensure!(rest.is_empty(), "`{descriptor}` is not a type descriptor");
        Ok(parsed)
    }

    fn parse_prefix(text: &str) -> Result<(Self, &str)> {
        let element = text.trim_start_matches('[');
        let element_length = match element.bytes().next() {
            Some(b'B' | b'C' | b'D' | b'F' | b'I' | b'J' | b'S' | b'Z') => 1,
            Some(b'L') => element.find(';').with_context(|| format!("`{text}` is not a type descriptor"))? + 1,
            _ => bail!("`{text}` is not a type descriptor"),
        };
        let (own, rest) = text.split_at(text.len() - element.len() + element_length);
        let parsed = match own.as_bytes()[0] {
            b'[' => Self::Reference(own.into()),
            b'L' => Self::Reference(own[1..own.len() - 1].into()),
            letter => Self::Primitive(letter),
        };
        Ok((parsed, rest))
    }

    /// The element type of the array class `name`, if it is one.
    pub fn element_of(name: &str) -> Option<Self> {
        Self::parse(name.strip_prefix('[')?).ok()
    }

    /// How many stack or local slots a value takes.
    pub fn slots(&self) -> usize {
        if matches!(self, Self::Primitive(b'J' | b'D')) { 2 } else { 1 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<JavaType>,
    /// `None` for `void`.
    pub result: Option<JavaType>,
}

impl Signature {
    pub fn parse(descriptor: &str) -> Result<Self> {
        let mut rest =
            descriptor.strip_prefix('(').with_context(|| format!("`{descriptor}` is not a method descriptor"))?;
        let mut parameters = Vec::new();
        loop {
            if let Some(result) = rest.strip_prefix(')') {
                let result = if result == "V" { None } else { Some(JavaType::parse(result)?) };
                return Ok(Self { parameters, result });
            }
            let (parameter, after) = JavaType::parse_prefix(rest)?;
            parameters.push(parameter);
            rest = after;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_parameters_and_result() {
        let signature = Signature::parse("(J[[Ljava/lang/String;La/B;)[I").unwrap();
        let reference = |name: &str| JavaType::Reference(name.into());
        assert_eq!(
            signature.parameters,
            [JavaType::Primitive(b'J'), reference("[[Ljava/lang/String;"), reference("a/B")]
        );
        assert_eq!(signature.result, Some(reference("[I")));
    }

    #[test]
    fn rejects_malformed_descriptors() {
        for descriptor in ["", "(", "()", "(V)V", "(La)V", "()II", "([)V", "(é)V"] {
            assert!(Signature::parse(descriptor).is_err(), "{descriptor}");
        }
    }
}
