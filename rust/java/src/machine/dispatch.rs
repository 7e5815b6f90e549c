//! Which code a virtual call runs.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Call, Name, Origin, ResolvedMethod};
use nlgcheck_model::{Constant, Doubt, Source, Test};

use super::{Machine, Path, Then};
use crate::knowledge::{Question, Stored, add_new};
use crate::names::source_name;
use crate::value::Shape;
use crate::{Type, Value};

/// With more targets than this, an attribute's value is not tested to see which one it picks.
const MAX_TESTED_TARGETS: usize = 24;
/// Past this fan-out, only small targets that call nothing unknown are inlined by choice.
const MAX_FAN_OUT: usize = 16;

/// One thing that an unknown receiver can be.
enum Target<'k> {
    Closure(&'k Stored),
    /// An instance of this class, which runs this method. With none, it runs code that we do not follow.
    Instance(Name, Option<ResolvedMethod>),
}

impl<'a> Machine<'a> {
    pub(super) fn dispatch(&mut self, path: Path, call: &Arc<Call>, arguments: Vec<Value>, then: &Then) -> Result<()> {
        let receiver = &arguments[0];
        let class = receiver.static_type().unwrap_or_else(Type::object).class;
        let exact_class = match receiver {
            Value::Compound(_, closure) if matches!(&closure.shape, Shape::Closure(lambda) if lambda.method == call.method.name) =>
            {
                // A default method may share the name.
                if self.resolve(&class, call)?.is_none_or(|own| own.method().flags.is_bridge()) {
                    return self.call_closure(path, &closure.clone(), &arguments[1..], then);
                }
                class
            }
            Value::Constant(constant @ (Constant::Enum { .. } | Constant::Singleton { .. })) => {
                self.object_of(constant)?.and_then(|object| object.static_type()).map_or(class, |own| own.class)
            }
            Value::Read(_) => return self.dispatch_on_unknown(path, call, arguments, then),
            Value::Unknown(_, unknown) if !unknown.is_exact => {
                return self.dispatch_on_unknown(path, call, arguments, then);
            }
            _ => class,
        };
        let target = self.resolve(&exact_class, call)?;
        self.call_target(path, call, target, arguments, then)
    }

    fn dispatch_on_unknown(
        &mut self,
        path: Path,
        call: &Arc<Call>,
        mut arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        let receiver = arguments[0].clone();
        let class = self.narrowed(&receiver.static_type().unwrap_or_else(Type::object), &call.method.owner)?.class;
        let targets = self.targets(&class, call, &arguments)?;
        if let [Target::Instance(_, only)] = &targets[..] {
            return self.call_target(path, call, only.clone(), arguments, then);
        }
        if targets.is_empty() {
            return self.call_target(path, call, None, arguments, then);
        }
        if self.classes.class(&class)?.is_some_and(|own| own.flags.is_enum()) {
            let pinned = self.pin_to_constants(&path, &receiver)?;
            if pinned.otherwise.is_none() {
                for (case, constant) in pinned.cases {
                    arguments[0] = Value::Constant(constant);
                    self.dispatch(case, call, arguments.clone(), then)?;
                }
                return Ok(());
            }
        }
        let tests = matches!(receiver, Value::Read(_)) && targets.len() <= MAX_TESTED_TARGETS;
        let mut rest = Some(path);
        if let (false, Some(path), [_, _, ..]) = (tests, &mut rest, &targets[..]) {
            let is_guess = matches!(receiver, Value::Read(_))
                || targets.iter().any(|target| matches!(target, Target::Instance(..)) && class.starts_with("java/"));
            let is_table = targets.iter().all(|target| matches!(target, Target::Closure(_)));
            let extra = if is_guess { Some(Source::Doubt(Doubt::Identity)) } else { is_table.then_some(Source::Draw) };
            self.choose(path, receiver.sources().iter().cloned().chain(extra).collect());
        }
        for (index, target) in targets.iter().enumerate() {
            let Some(mut path) = rest.clone() else { break };
            let own_class = match target {
                Target::Closure(stored) => stored.label.clone(),
                Target::Instance(class, _) => source_name(class),
            };
            // The same closure is stored once for each shape of production, and only fetching it tells which.
            let has_twin = targets[index + 1..]
                .iter()
                .any(|other| matches!(other, Target::Closure(twin) if twin.label == own_class));
            if tests && has_twin {
                rest.iter_mut().for_each(|rest| self.choose(rest, Source::Draw.into()));
                path = rest.clone().unwrap_or(path);
            }
            if tests && index + 1 < targets.len() {
                let outcomes = self.split(&path, &receiver, Test::InstanceOf(own_class))?;
                rest = if has_twin { rest } else { outcomes.fails };
                let Some(holds) = outcomes.holds else { continue };
                path = holds;
            }
            let outer = self.targets;
            self.targets = outer.saturating_mul(targets.len());
            self.call_one(path, call, target, arguments.clone(), then)?;
            self.targets = outer;
        }
        Ok(())
    }

    /// How many calls there would be like the one at hand, if each virtual call on the way had all its targets inlined.
    pub(super) fn fan_out(&self, path: &Path) -> usize {
        self.activations[path.activation].fan_out.saturating_mul(self.targets)
    }

    pub(super) fn has_fanned_out(&self, path: &Path) -> bool {
        self.fan_out(path) > MAX_FAN_OUT
    }

    fn call_one(
        &mut self,
        mut path: Path,
        call: &Arc<Call>,
        target: &Target,
        mut arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        match target {
            Target::Closure(stored) => {
                let Value::Compound(_, closure) = self.take_out(&mut path, stored, &arguments[0])? else {
                    return Ok(());
                };
                self.call_closure(path, &closure, &arguments[1..], then)
            }
            Target::Instance(class, method) => {
                if let (Value::Unknown(id, unknown), Some(_)) = (&arguments[0], method) {
                    let narrowed = crate::Unknown {
                        of_type: self.narrowed(&unknown.of_type, class)?,
                        ..crate::Unknown::clone(unknown)
                    };
                    arguments[0] = Value::Unknown(*id, Arc::new(narrowed));
                }
                self.call_target(path, call, method.clone(), arguments, then)
            }
        }
    }

    /// The project's overrides of a method of the JDK, and then the JDK's own.
    fn overriding_targets(&self, class: &Name, call: &Call) -> Result<Vec<Target<'a>>> {
        let mut targets = Vec::new();
        for own in self.classes.instantiable_below(class)?.iter() {
            let method = self.classes.resolve(&own.name, &call.method)?;
            targets.extend(method.map(|method| Target::Instance(own.name.clone(), Some(method))));
        }
        targets.push(Target::Instance(class.clone(), None));
        Ok(targets)
    }

    /// In the order in which to test for them. The last stands for whatever is left.
    fn targets(&mut self, class: &Name, call: &Call, arguments: &[Value]) -> Result<Vec<Target<'a>>> {
        let Some(declared) =
            (if Type::raw(class.clone()).is_immutable() { None } else { self.classes.class(class)? })
        else {
            return Ok(Vec::new());
        };
        let is_jdk = declared.origin == Origin::Jdk;
        let is_functional =
            self.classes.functional_method(class)?.is_some_and(|method| method.name == call.method.name)
                && self.classes.is_function(class)?;
        let takes_tree = arguments.iter().any(Value::reaches_tree);
        if is_jdk && !is_functional {
            // A project's own `List` is worth a look at every class only if it gets a node.
            return if takes_tree { self.overriding_targets(class, call) } else { Ok(Vec::new()) };
        }
        if !takes_tree && !is_jdk && !self.classes.is_project(&declared.origin)? {
            return Ok(Vec::new());
        }
        let (mut targets, mut is_open) = (Vec::new(), false);
        if is_functional {
            match &mut self.draft {
                Some(draft) => add_new(&mut draft.summary.callbacks, class.clone()),
                None => {
                    for stored in self.stored_as(&arguments[0], class)? {
                        is_open |= !stored.value.is_closure();
                        targets.extend(stored.value.is_closure().then_some(Target::Closure(stored)));
                    }
                }
            }
            is_open |= self.draft.is_some();
        }
        let mut instances = Vec::new();
        for own in self.classes.instantiable_below(class)?.iter() {
            // Only its own action makes an instance of an anonymous class, so we know whether one can be here.
            let is_in_action = self.draft.is_none() && (self.classes.framework.entry_of)(&own.name).is_some();
            if is_in_action && !self.ask(Question::HasEscaped(own.name.clone())).has_escaped(&own.name) {
                continue;
            }
            instances.push((own.name.clone(), self.classes.resolve(&own.name, &call.method)?));
        }
        // Classes that run the method of the last one need no test of their own, unless a later test would claim them.
        if let Some((_, last)) = instances.last().cloned() {
            let needed = instances.iter().rposition(|own| own.1 != last).map_or(0, |index| index + 1);
            instances.truncate(needed);
            instances.push((class.clone(), last));
        }
        if instances.len() > MAX_TESTED_TARGETS {
            let mut methods = Vec::new();
            instances.into_iter().for_each(|own| add_new(&mut methods, own.1));
            instances = methods.into_iter().map(|method| (class.clone(), method)).collect();
        }
        targets.extend(instances.into_iter().map(|(class, method)| Target::Instance(class, method)));
        if is_open && !targets.is_empty() {
            targets.push(Target::Instance(class.clone(), None));
        }
        Ok(targets)
    }
}
