//! A call that we neither follow nor evaluate: of the JDK, of a library, or of an absent class. It does the worst that
//! its row in the table allows.

use std::sync::Arc;

use nlgcheck_jvm::{Class, JavaType, Member, Name};
use nlgcheck_model::{Doubt, Source, Sources};

use super::by_effects::state_of;
use crate::classes::Instance;
use crate::effects::Effects;
use crate::library::table::{self, Fact, Row};
use crate::machine::{Machine, Path};
use crate::value::{Nullness, Shape};
use crate::{Home, Invocation, Role, Type, Unknown, Value};

/// An argument that such a call may run, by number, with its interface.
pub type Function = (usize, Name);

/// One such call.
pub struct Unseen<'i> {
    pub invocation: Invocation<'i>,
    pub row: Row,
    instance: Option<Instance>,
    /// Where it keeps what it is given, and finds what it gives.
    pub home: Home,
    functions: Vec<Function>,
}

impl Unseen<'_> {
    /// Whether it only looks at this argument, so that what we know of it still holds.
    fn leaves_alone(&self, index: usize) -> bool {
        if index > 0 || self.invocation.receiver().is_none() {
            return self.row.has(Fact::DROPS)
                && self.row.has(Fact::READS | Fact::CHANGES_RECEIVER)
                && self.functions.is_empty();
        }
        let is_stream = matches!(self.invocation.arguments[0].shape(), Some(Shape::Stream(_)));
        self.row.has(Fact::READS) && self.functions.is_empty() && !self.invocation.gives_object() && !is_stream
    }
}

impl Machine<'_> {
    pub fn call_unseen(&mut self, mut path: Path, invocation: Invocation) {
        let unseen = self.describe_unseen(&path, invocation);
        let mut sources = self.sources_of_result(&path, &unseen);
        for (index, argument) in invocation.arguments.iter().enumerate() {
            if unseen.functions.iter().all(|function| function.0 != index) {
                sources = sources.union(&self.hand_over(&mut path, &unseen, index, argument));
            }
        }
        unseen.functions.iter().for_each(|own| self.give(&mut path, &unseen, own, &sources));
        self.note_changes(&mut path, &unseen);
        // What the JDK's code cannot throw, an own `toString` or `size` can.
        let may_override = |own: &Value| own.static_type().is_some_and(|own| !own.is_immutable());
        if !unseen.row.has(Fact::TOTAL)
            || invocation.name() != "<init>" && invocation.arguments.iter().any(may_override)
        {
            self.may_refuse(&mut path, sources.clone());
        }
        let result = self.result_of(&mut path, &unseen, sources);
        self.resume(path, invocation.then, result)
    }

    fn describe_unseen<'i>(&self, path: &Path, invocation: Invocation<'i>) -> Unseen<'i> {
        let Invocation { call, arguments, .. } = invocation;
        let (row, first) = (self.classes.row_of(&call.method), usize::from(call.has_receiver));
        let is_silent = row.has(Fact::DROPS) && call.signature.result.is_none();
        let needs_types = !is_silent || arguments.iter().any(Value::is_closure);
        let instance = if needs_types { self.instance_of(invocation) } else { None };
        let mut functions = Vec::new();
        // `f.andThen(g)` keeps `f`.
        if call.has_receiver && arguments[0].is_closure() {
            functions.push((0, call.method.owner.clone()));
        }
        for (index, parameter) in call.signature.parameters.iter().enumerate() {
            if let JavaType::Reference(class) = parameter
                && arguments[first + index].as_constant().is_none()
                && !instance.as_ref().is_some_and(|own| own.takes_data(index))
                && self.classes.is_function(class)
            {
                functions.push((first + index, class.clone()));
            }
        }
        let home = invocation.receiver().and_then(Value::home).unwrap_or_else(|| self.home_here(path));
        Unseen { invocation, row, instance, home, functions }
    }

    fn sources_of_result(&self, path: &Path, unseen: &Unseen) -> Sources {
        let (sources, invocation) = (path.sources_of(unseen.invocation.arguments), unseen.invocation);
        // As in `IntStream.range(0, 2)`, whose items are settled.
        let is_settled = unseen.row.has(Fact::PURE) && sources.is_empty() && !invocation.arguments.is_empty();
        let other = unseen.row.other_source(invocation.call).or(is_settled.then_some(Source::Doubt(Doubt::Uncomputed)));
        other.map_or(sources.clone(), |other| sources.with(other))
    }

    /// Returns what the argument depends on from now on.
    fn hand_over(&mut self, path: &mut Path, unseen: &Unseen, index: usize, argument: &Value) -> Sources {
        let invocation = unseen.invocation;
        // `Throwable.toString` calls `getMessage`.
        if index > 0 || invocation.receiver().is_none() || invocation.name() == "toString" {
            self.let_overrides_run(path, argument);
        }
        let gives_stream = matches!(invocation.result(), Some(JavaType::Reference(class)) if class.ends_with("Stream"));
        match argument.shape() {
            _ if unseen.leaves_alone(index) => {}
            _ if argument.reaches_tree() && self.is_absent(invocation.owner()) => {
                self.lose(path, argument, &invocation.call.method)
            }
            Some(Shape::Stream(_)) if !gives_stream || !self.is_kept_for_later(path) => {
                self.put_each_away(path, argument, &unseen.home, unseen.row.has(Fact::DRAINS))
            }
            // Nothing is lost of an empty collection that would tell this call's result.
            _ if argument.is_mutable() && argument.parts().is_empty() => {
                self.put_away(path, argument, &unseen.home);
            }
            _ => return self.put_away(path, argument, &unseen.home).sources(),
        }
        Sources::default()
    }

    /// Code that we have, and that does not name the framework, can only keep a node and give it back.
    fn is_absent(&self, class: &str) -> bool {
        if self.classes.is_own_name(class) {
            let ancestry = self.classes.ancestry(&class.into());
            let is_library = |above: &Arc<Class>| above.origin != ancestry.classes[0].origin;
            return !ancestry.is_complete() || !ancestry.classes.iter().any(is_library);
        }
        table::is_reflective(class) || !class.starts_with('[') && self.classes.class(class).is_none()
    }

    fn note_changes(&mut self, path: &mut Path, unseen: &Unseen) {
        let Invocation { call, arguments, .. } = unseen.invocation;
        let changes_receiver = unseen.row.has(Fact::CHANGES_RECEIVER);
        if unseen.row.has(Fact::READS) || changes_receiver && &*call.method.name == "<init>" {
            return;
        }
        let changed = if changes_receiver { &arguments[..usize::from(call.has_receiver)] } else { arguments };
        // A text that is being built depends on all that went into it, and none of that changes.
        if !unseen.row.only_prints(call)
            || matches!(unseen.home, Home::Field(_) | Home::Declared(_) | Home::Attribute(_))
        {
            self.change(path, state_of(changed), arguments);
        }
    }

    fn result_of(&mut self, path: &mut Path, unseen: &Unseen, sources: Sources) -> Value {
        let (invocation, home) = (unseen.invocation, unseen.home.clone());
        if let (Some(Value::Compound(id, new)), "<init>") = (invocation.receiver(), invocation.name())
            && *new.of_type.class == *invocation.owner()
        {
            let made = self.unknown(Unknown::exact(new.of_type.clone()).depending_on(sources).at(home));
            path.refine(Some(*id), &made);
            return Value::Unset;
        }
        let Some(result) = invocation.result() else { return Value::Unset };
        let mut unknown = Unknown::of(result).depending_on(sources).at(home);
        if let Some(declared) = unseen.instance.as_ref().and_then(Instance::result) {
            unknown.of_type = self.classes.at_least(declared, &unknown.of_type);
        }
        unknown.role = self.content_role(unseen);
        // We do not tell the nodes and closures in a table apart by their keys, as this code does.
        if unseen.row.has(Fact::KEYED)
            && invocation.arguments[1].as_constant().is_some()
            && self.classes.may_carry(&unknown.of_type)
        {
            unknown.sources = unknown.sources.with(Source::Doubt(Doubt::Identity));
        }
        if unseen.row.has(Fact::NULLABLE)
            || invocation.arguments.last() == Some(&Value::NULL) && unseen.row.has(Fact::KEYED)
        {
            unknown.nullness = Nullness::Possible;
        }
        if invocation.receiver().is_none() {
            unknown = self.made_here(path, unknown);
        }
        // The JDK's collections only give back what they were given, but other code makes functions of its own.
        if (!unseen.row.has(Fact::LISTED) || Type::of(result) != Type::object())
            && self.classes.is_function(&unknown.of_type.class)
        {
            let maker = Effects { lambdas: vec![unknown.of_type.class.clone()], ..Effects::of_unknown_function() };
            self.out.notes.facts.store_functions(&maker, &unknown.home);
        }
        self.unknown(unknown)
    }

    /// A cast of what comes out of an attribute's `List` relies on that list's type argument.
    fn content_role(&self, unseen: &Unseen) -> Role {
        let Some(Value::Read(holder)) = unseen.invocation.receiver().filter(|_| unseen.instance.is_some()) else {
            return Role::Plain;
        };
        let variable = self.classes.variable_of(unseen.invocation.call, &holder.of_type, None);
        variable.map_or(Role::Plain, |index| Role::Content(holder.clone(), index))
    }

    fn lose(&mut self, path: &mut Path, value: &Value, method: &Member) {
        match value {
            Value::Foreign(_) => self.host.lose(self, path, value, method),
            _ => value.parts().iter().for_each(|part| self.lose(path, part, method)),
        }
    }
}
