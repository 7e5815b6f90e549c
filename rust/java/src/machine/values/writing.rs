//! What the model says of a value that is written to an attribute.

use anyhow::Result;
use nlgcheck_model::{self as model, Constant, Doubt, Name, Operand, Origin, Source, Test, erased};

use crate::knowledge::{Question, add_new};
use crate::machine::{Machine, Path};
use crate::value::Nullness;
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
        self.ask(Question::Attributes).attributes().cloned().collect()
    }

    /// The ways to write `value`. There are several where a later condition can depend on which one it is.
    pub fn write(&mut self, mut path: Path, value: &Value, attribute: &Name) -> Result<Vec<Written>> {
        add_new(&mut self.out.notes.facts.written, attribute.clone());
        if *value == Value::NULL {
            add_new(&mut self.out.notes.facts.nulls, attribute.clone());
        }
        let (mut cases, mut rest) = (Vec::new(), None);
        match value {
            Value::Token(token) => {
                let mut constants = token.results();
                if value.is_flag() {
                    constants = vec![Constant::Bool(true), Constant::Bool(false)];
                }
                if let Some((last, others)) = constants.split_last() {
                    let split = self.split_by(&path, value, others)?;
                    cases.extend(split.cases.into_iter().chain(split.otherwise.map(|rest| (rest, last.clone()))));
                } else {
                    rest = Some(path);
                }
            }
            Value::Unknown(id, unknown) => {
                let is_tested_later = {
                    let mut after = path.clone();
                    after.next += 1;
                    self.clear_dead_variables(&mut after);
                    after.state.has(*id) || self.activations[path.activation].shares(*id)
                };
                if unknown.nullness == Nullness::Possible {
                    self.choose(&mut path, unknown.sources.with(Source::Doubt(Doubt::Null)));
                    let mut null = path.clone();
                    null.refine(Some(*id), &Value::NULL);
                    cases.push((null, Constant::Null));
                    path.refine(Some(*id), &value.not_null());
                }
                if is_tested_later && value.is_flag() {
                    let outcomes = self.split(&path, value, Test::Equals(Constant::Bool(true)))?;
                    cases.extend(outcomes.into_iter().map(|(path, holds)| (path, Constant::Bool(holds))));
                } else if is_tested_later && (1..=MAX_LINKED_CONSTANTS).contains(&self.constants_of(value)?.len()) {
                    cases.extend(self.split_into_constants(&path, value)?.cases);
                } else {
                    rest = Some(path);
                }
            }
            _ => rest = Some(path),
        }
        let mut ways = Vec::new();
        for (path, constant) in cases {
            ways.push(self.write_one(path, &Value::Constant(constant), attribute)?);
        }
        ways.extend(rest.map(|path| self.write_one(path, value, attribute)).transpose()?);
        Ok(ways)
    }

    fn write_one(&mut self, mut path: Path, value: &Value, attribute: &Name) -> Result<Written> {
        let home = Home::Attribute(attribute.clone());
        let mut origin = Origin::default();
        let operand = match value {
            Value::Read(read) => {
                if read.register.attribute != *attribute {
                    add_new(&mut self.out.notes.facts.copies, (attribute.clone(), read.register.attribute.clone()));
                    value.home().into_iter().for_each(|own| self.alias(&own, &home));
                }
                Operand::Register(read.register.clone())
            }
            Value::Token(token) => {
                origin = Origin::Token(token.formula.clone());
                Operand::Value(self.described(value)?)
            }
            _ => {
                value.as_constant().into_iter().for_each(|constant| self.note_constant(attribute, constant));
                let described = self.described(value)?;
                let (left, label) = self.put_in(&mut path, value, &home)?;
                // What a list held when it was written is lost, but that is no doubt about this one list.
                origin = Origin::Sources(
                    left.sources().iter().filter(|source| **source != Source::Doubt(Doubt::Shared)).cloned().collect(),
                );
                Operand::Value(match (label, described.generic_class()) {
                    (Some(label), Some(class)) => {
                        model::Value::Exact(format!("{label}{}", &class[erased(class).len()..]).into())
                    }
                    _ => described,
                })
            }
        };
        Ok(Written { path, operand, origin })
    }
}
