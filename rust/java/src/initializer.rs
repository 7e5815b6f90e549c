//! What a class's static initializer leaves in its fields. It is worked out once, by a run of its own.

use std::sync::Arc;

use nlgcheck_jvm::{Class, Name, ResolvedMethod};
use nlgcheck_model::{Op, Sources};

use crate::knowledge::Stored;
use crate::{Classes, Facts, Home, Host, Invocation, Knowledge, Machine, Notes, Outcome, Path, Value};

/// How many initializers may wait for each other.
const MAX_DEPTH: usize = 8;

#[derive(Debug, Default, PartialEq)]
pub struct Initializer {
    pub class: Name,
    /// Each field's value, or [`Value::Unset`] if that is not known.
    pub statics: Vec<(Name, Value)>,
    /// The fields that hold a table whose content is not known.
    pub filled: Sources,
    pub facts: Facts,
    /// Whether it leaves code on nodes that we could not follow, as in `Comparator.comparing(node -> …)`.
    pub hides_tree_code: bool,
    /// Whether it needs a class whose initializer needs this one. The values then depend on which class is used first.
    pub is_cyclic: bool,
}

/// No node exists yet when an initializer runs.
struct NoTree;

impl Host for NoTree {
    fn call(&self, machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Outcome {
        if !(machine.classes.framework.touches_tree)(&invocation.call.method) {
            return Outcome::NotModelled;
        }
        machine.report_unanalysed(path, "it uses a node".into(), None);
        Outcome::Returns(Value::Unset)
    }
}

impl Classes {
    /// `waiting` are the classes whose initializers have led here.
    pub(crate) fn initializer(&self, class: &Arc<Class>, waiting: &[Name]) -> Arc<Initializer> {
        let blank = || Initializer { class: class.name.clone(), ..Initializer::default() };
        let key = (self.generation(), class.name.clone());
        if let Some(known) = self.memos.initializers.get(&key) {
            return known;
        }
        if waiting.contains(&class.name) || waiting.len() >= MAX_DEPTH {
            return Arc::new(Initializer { is_cyclic: true, ..blank() });
        }
        let initializer = match ResolvedMethod::declared_in(class, |method| &*method.name == "<clinit>") {
            Some(method) if self.is_own(class) => self.run_initializer(method, waiting, blank()),
            _ => blank(),
        };
        self.memos.initializers.get_or(&key, || Arc::new(initializer))
    }

    fn run_initializer(&self, method: ResolvedMethod, waiting: &[Name], blank: Initializer) -> Initializer {
        let (knowledge, waiting) = (Knowledge::default(), [waiting, std::slice::from_ref(&blank.class)].concat());
        let mut notes = Notes { initializing: waiting, ..Notes::default() };
        let Ok(flow) = Machine::run_within_budget((self, &NoTree, &knowledge), &mut notes, &method, |_| Vec::new())
        else {
            let effects = self.effects_of(&method);
            let facts = Facts { stored: Stored::made_by(&effects, &Home::Anywhere).collect(), ..Facts::default() };
            return Initializer { facts, hides_tree_code: effects.touches_tree, ..blank };
        };
        Initializer {
            statics: if notes.has_met_cycle { Vec::new() } else { notes.statics },
            filled: notes.filled,
            facts: notes.facts,
            hides_tree_code: flow.ops().any(|op| matches!(op, Op::Unanalysed { .. })),
            is_cyclic: notes.has_met_cycle,
            ..blank
        }
    }
}
