//! What the model says of a value that is written to an attribute.

use nlgcheck_model::{self as model, Constant, Doubt, Name, Operand, Origin, Source, Test, erased};

use crate::knowledge::Mark;
use crate::machine::{Machine, Path, Split};
use crate::value::{Id, Nullness};
use crate::{Home, Value};

/// An enum with more constants than this is not tried as each, to keep a flag beside the branch that it steers.
const MAX_LINKED_CONSTANTS: usize = 16;

pub struct Written {
    pub path: Path,
    pub operand: Operand,
    pub origin: Origin,
}

impl Machine<'_> {
    /// The attributes that some action writes.
    pub fn written_attributes(&mut self) -> Vec<Name> {
        self.all(Mark::Written).cloned().collect()
    }

    /// The ways to write `value`. There are several where a later condition can depend on which one it is.
    pub fn write(&mut self, mut path: Path, value: &Value, attribute: &Name) -> Vec<Written> {
        self.out.notes.facts.mark(attribute, Mark::Written);
        if *value == Value::NULL {
            self.out.notes.facts.mark(attribute, Mark::GivenNull);
        }
        let mut ways = Vec::new();
        if let Value::Unknown(id, unknown) = value
            && unknown.nullness == Nullness::Possible
        {
            self.choose(&mut path, unknown.sources.with(Source::Doubt(Doubt::Null)));
            let mut null = path.clone();
            null.refine(Some(*id), &Value::NULL);
            ways.push((null, Some(Constant::Null)));
            path.refine(Some(*id), &value.not_null());
        }
        ways.extend(self.ways_to_write(path, value));
        let write = |(path, constant): (Path, Option<Constant>)| {
            self.write_one(path, constant.map(Value::Constant).as_ref().unwrap_or(value), attribute)
        };
        ways.into_iter().map(write).collect()
    }

    /// Each with the constant that `value` is there, if that is one of a few.
    fn ways_to_write(&mut self, path: Path, value: &Value) -> Split {
        let constants = match value {
            Value::Token(_) if value.is_flag() => vec![Constant::Bool(true), Constant::Bool(false)],
            Value::Token(token) => token.results(),
            Value::Unknown(id, _) if self.is_used_later(&path, *id) => {
                if value.is_flag() {
                    let outcomes = self.split(&path, value, Test::Equals(Constant::Bool(true)));
                    return outcomes.into_iter().map(|(path, holds)| (path, Some(Constant::Bool(holds)))).collect();
                }
                if (1..=MAX_LINKED_CONSTANTS).contains(&self.constants_of(value).len()) {
                    return self.split_into_constants(&path, value);
                }
                Vec::new()
            }
            _ => Vec::new(),
        };
        let Some((last, others)) = constants.split_last() else { return vec![(path, None)] };
        self.split_by(&path, value, others).into_iter().map(|(path, own)| (path, own.or(Some(last.clone())))).collect()
    }

    fn is_used_later(&mut self, path: &Path, id: Id) -> bool {
        let mut after = Path { next: path.next + 1, ..path.clone() };
        self.clear_dead_variables(&mut after);
        after.state.has(id) || self.at(path).shares(id)
    }

    fn write_one(&mut self, mut path: Path, value: &Value, attribute: &Name) -> Written {
        let home = Home::Attribute(attribute.clone());
        if let Value::Read(read) = value {
            if read.register.attribute != *attribute {
                self.out.notes.facts.mark(&read.register.attribute, Mark::CopiedTo(attribute.clone()));
                if let Some(own) = value.home() {
                    self.alias(&own, &home);
                }
            }
            return Written { path, operand: Operand::Register(read.register.clone()), origin: Origin::default() };
        }
        if let Some(constant) = value.as_constant() {
            self.note_constant(attribute, constant);
        }
        let mut described = self.described(value);
        let (left, label) = self.put_in(&mut path, value, &home);
        if let (Some(label), Some(class)) = (label, described.generic_class()) {
            described = model::Value::Exact(format!("{label}{}", &class[erased(class).len()..]).into());
        }
        // What a list held when it was written is lost, but that is no doubt about this one list.
        let sources = left.sources().iter().filter(|own| **own != Source::Doubt(Doubt::Shared)).cloned().collect();
        let origin = if let Value::Token(token) = value {
            Origin::Token(token.formula.clone())
        } else {
            Origin::Sources(sources)
        };
        Written { path, operand: Operand::Value(described), origin }
    }
}
