//! What a class's static initializer leaves in its fields. It is worked out once, by a run of its own.

use std::sync::Arc;

use nlgcheck_jvm::{Class, Name, ResolvedMethod};
use nlgcheck_model::{Op, Sources};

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
        machine.report_unanalysed(path, "it uses a node");
        Outcome::Returns(Value::Unset)
    }
}

impl Classes {
    /// `waiting` are the classes whose initializers have led here.
    pub(crate) fn initializer(&self, class: &Arc<Class>, waiting: &[Name]) -> Arc<Initializer> {
        let key = (self.generation(), class.name.clone());
        if waiting.contains(&class.name) || waiting.len() >= MAX_DEPTH {
            let cyclic = || Initializer { class: class.name.clone(), is_cyclic: true, ..Initializer::default() };
            return self.memos.initializers.get(&key).unwrap_or_else(|| cyclic().into());
        }
        self.memos.initializers.get_or(&key, || {
            let method =
                ResolvedMethod::declared_in(class, |method| &*method.name == "<clinit>").filter(|_| self.is_own(class));
            let run = |method| self.run_initializer(method, [waiting, std::slice::from_ref(&class.name)].concat());
            Arc::new(Initializer { class: class.name.clone(), ..method.map(run).unwrap_or_default() })
        })
    }

    fn run_initializer(&self, method: ResolvedMethod, initializing: Vec<Name>) -> Initializer {
        let (knowledge, mut notes) = (Knowledge::default(), Notes { initializing, ..Notes::default() });
        let run = Machine::run_within_budget((self, &NoTree, &knowledge), &mut notes, &method, |_| Vec::new());
        let Ok(flow) = run else {
            let (effects, mut facts) = (self.effects_of(&method), Facts::default());
            facts.store_functions(&effects, &Home::Anywhere);
            return Initializer { facts, hides_tree_code: effects.touches_tree, ..Initializer::default() };
        };
        let Notes { statics, filled, facts, has_met_cycle: is_cyclic, .. } = notes;
        let hides_tree_code = flow.ops().any(|op| matches!(op, Op::Unanalysed { .. }));
        let statics = if is_cyclic { Vec::new() } else { statics };
        Initializer { statics, filled, facts, hides_tree_code, is_cyclic, ..Initializer::default() }
    }
}
