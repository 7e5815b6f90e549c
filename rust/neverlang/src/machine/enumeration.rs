//! Conditions that are no single test, and become a row of tests for constants.

use std::collections::BTreeSet;

use anyhow::Result;
use nlgcheck_jvm::Call;
use nlgcheck_model::{self as model, Constant, Edge, Name, Op, OpId, Test, Verdict};

use super::values::Read;
use super::{Machine, Path, Subject, Value};

type Tail = (OpId, Edge);

impl<'a> Machine<'a> {
    /// The paths on which a library call is true and false, if constants tell.
    pub(super) fn enumerate_call(
        &mut self,
        path: &Path,
        call: &Call,
        arguments: &[Value],
    ) -> Result<Option<[Option<Path>; 2]>> {
        let (read, cases, otherwise) = match (&*call.method.owner, &*call.method.name, arguments) {
            ("java/util/Arrays", ..) => return Ok(None),
            (_, "equals", [Value::Read(left), Value::Read(right)]) => {
                return Ok(Some(self.compare_attributes(path, left, right)));
            }
            (_, "contains", [Value::Sequence(known), Value::Read(read)]) => {
                let cases = known.items.iter().map(|item| Some((item.as_constant()?.clone(), Verdict::Always)));
                let Some(cases) = cases.collect() else { return Ok(None) };
                (read, cases, Verdict::Never)
            }
            ("java/lang/Class", "isAssignableFrom", [supertype, Value::Read(read)]) => {
                let Some(Constant::Class(supertype)) = supertype.as_constant() else { return Ok(None) };
                (read, self.subclasses_in(read, supertype)?, Verdict::Maybe)
            }
            _ => return Ok(None),
        };
        let (ends, mut rest) = (self.new_ends(), path.tail);
        for (constant, verdict) in cases {
            let holds;
            [holds, rest] = self.test_for(rest, read, &constant);
            self.lead_to(ends, holds, verdict);
        }
        self.lead_to(ends, rest, otherwise);
        Ok(Some(self.paths_from(ends, path)))
    }

    /// The paths on which two attributes are equal and unequal.
    pub(super) fn compare_attributes(&mut self, path: &Path, left: &Read, right: &Read) -> [Option<Path>; 2] {
        let (ends, mut rest) = (self.new_ends(), path.tail);
        for constant in self.constants_in(&[&left.register.attribute, &right.register.attribute]) {
            let [left_is, left_is_not] = self.test_for(rest, left, constant);
            let [both, only_left] = self.test_for(left_is, right, constant);
            let [only_right, neither] = self.test_for(left_is_not, right, constant);
            self.lead_to(ends, both, Verdict::Always);
            self.lead_to(ends, only_left, Verdict::Never);
            self.lead_to(ends, only_right, Verdict::Never);
            rest = neither;
        }
        self.lead_to(ends, rest, Verdict::Maybe);
        self.paths_from(ends, path)
    }

    fn constants_in(&mut self, attributes: &[&Name]) -> BTreeSet<&'a Constant> {
        let Subject::Action { constants, .. } = self.subject else { return BTreeSet::new() };
        self.notes.needs_constants = true;
        constants.held_by(attributes)
    }

    /// For each class literal that the attribute may hold, whether it is `supertype` or below it.
    fn subclasses_in(&mut self, read: &Read, supertype: &Name) -> Result<Vec<(Constant, Verdict)>> {
        let mut cases = Vec::new();
        for constant in self.constants_in(&[&read.register.attribute]) {
            if let Constant::Class(class) = constant {
                let object = Value::Object(model::Value::Exact(class.clone()));
                let verdict = self.static_verdict(&object, &Test::InstanceOf(supertype.clone()))?;
                // No object has a primitive's class, so the rules for objects say nothing of it.
                let is_known = self.classes.describe_type(class)?.is_some();
                cases.push((constant.clone(), if is_known { verdict } else { Verdict::Maybe }));
            }
        }
        Ok(cases)
    }

    fn new_ends(&mut self) -> [OpId; 2] {
        [(); 2].map(|()| self.flow.0.add_node(Op::Branch))
    }

    fn test_for(&mut self, (from, edge): Tail, read: &Read, constant: &Constant) -> [Tail; 2] {
        let (register, test) = (read.register.clone(), Test::Equals(constant.clone()));
        let op = self.flow.append(from, edge, Op::Test { register, test, explicit: false, site: read.site });
        [true, false].map(|holds| (op, Edge::Assume(holds)))
    }

    fn lead_to(&mut self, [holds, fails]: [OpId; 2], tail: Tail, verdict: Verdict) {
        match verdict {
            Verdict::Always => self.link(tail, holds),
            Verdict::Never => self.link(tail, fails),
            Verdict::Maybe => {
                let open = (self.flow.append(tail.0, tail.1, Op::Branch), Edge::Next);
                self.link(open, holds);
                self.link(open, fails);
            }
        }
    }

    fn paths_from(&mut self, ends: [OpId; 2], path: &Path) -> [Option<Path>; 2] {
        self.has_forked = true;
        ends.map(|end| Some(Path { tail: (end, Edge::Next), ..path.clone() }))
    }
}
