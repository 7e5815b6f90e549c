//! Which code a virtual call runs.

use std::sync::Arc;

use nlgcheck_jvm::{Call, Instruction, Member, Name, ResolvedMethod};
use nlgcheck_model::{Doubt, Source, Test};

use crate::effects::{Callee, Effects};
use crate::knowledge::{Mark, Question, Stored, add_new};
use crate::machine::{Machine, Outcomes, Path};
use crate::names::source_name;
use crate::{Invocation, Type, Value};

/// With more targets than this, an attribute's value is not tested to see which one it picks.
const MAX_TESTED_TARGETS: usize = 24;
/// Once the numbers of targets on the way to a call multiply to more than this, only small methods are inlined by choice.
const MANY_TARGETS: usize = 16;

/// One thing that an unknown receiver can be.
pub(crate) enum Target<'k> {
    Closure(&'k Stored),
    /// An instance of this class, which runs this method. With none, it runs unseen code.
    Instance(Name, Option<ResolvedMethod>),
    /// Any of the functions that are not worth following.
    Functions(Arc<Effects>),
}

impl<'a> Machine<'a> {
    pub(crate) fn dispatch(&mut self, path: Path, invocation: Invocation) {
        let (Invocation { call, arguments, then }, receiver) = (invocation, &invocation.arguments[0]);
        let object = match receiver {
            Value::Constant(constant) => self.object_of(constant),
            Value::Read(_) => return self.dispatch_on_unknown(path, invocation),
            Value::Unknown(_, unknown) if !unknown.is_exact => return self.dispatch_on_unknown(path, invocation),
            _ => None,
        };
        let target = self.resolve(&object.as_ref().unwrap_or(receiver).type_or_object().class, call);
        // A default method may share the name of a closure's.
        if receiver.lambda().is_some_and(|lambda| lambda.method == call.method.name)
            && target.as_ref().is_none_or(|own| own.method().flags.is_bridge())
        {
            return self.call_closure(path, receiver, &arguments[1..], then);
        }
        self.call_target(path, invocation, target)
    }

    fn dispatch_on_unknown(&mut self, mut path: Path, invocation: Invocation) {
        let (receiver, method) = (&invocation.arguments[0], &invocation.call.method);
        let class = self.narrowed(&receiver.type_or_object(), &method.owner).class;
        let targets = self.targets(&mut path, &class, invocation);
        match &targets[..] {
            [] => return self.call_target(path, invocation, None),
            [Target::Instance(_, only)] => return self.call_target(path, invocation, only.clone()),
            _ => {}
        }
        let has_closure = targets.iter().any(|target| matches!(target, Target::Closure(_)));
        if self.classes.class(&class).is_some_and(|own| own.flags.is_enum()) {
            let Some(rest) = self.call_on_each(&path, invocation, 0, Self::dispatch) else { return };
            path = rest;
        } else if targets.len() > 1 && !has_closure && self.classes.is_own_name(&class) {
            let any = Callee::AnyOverride(Member { owner: class.clone(), ..method.clone() });
            let mut effects = self.with_callbacks(self.classes.effects_of_callee(any));
            if !self.is_worth_dispatching(&path, invocation, &effects) {
                if let Some(Target::Functions(functions)) = targets.last() {
                    Arc::make_mut(&mut effects).or(functions);
                }
                return self.call_by_effects(path, invocation, &effects);
            }
        }
        if matches!(receiver, Value::Read(_)) && targets.len() <= MAX_TESTED_TARGETS {
            return self.call_by_tests(path, invocation, &targets);
        }
        if targets.len() > 1 {
            let has_class = targets.iter().any(|target| matches!(target, Target::Instance(..)));
            let is_guess = matches!(receiver, Value::Read(_)) || has_class && class.starts_with("java/");
            let extra =
                if is_guess { Some(Source::Doubt(Doubt::Identity)) } else { (!has_class).then_some(Source::Draw) };
            self.choose(&mut path, receiver.sources().iter().cloned().chain(extra).collect());
        }
        targets.iter().for_each(|target| self.call_one(path.clone(), invocation, target, targets.len()))
    }

    /// Asks of an attribute's value which of the `targets` it picks.
    fn call_by_tests(&mut self, mut rest: Path, invocation: Invocation, targets: &[Target<'a>]) {
        for (index, target) in targets.iter().enumerate() {
            let (class, later) = match (target, &targets[index + 1..]) {
                (Target::Closure(stored), later @ [_, ..]) => (stored.label.clone(), later),
                (Target::Instance(class, _), later @ [_, ..]) => (source_name(class), later),
                _ => return self.call_one(rest, invocation, target, targets.len()),
            };
            // The same closure is stored once for each shape of production, and only fetching it tells which.
            let has_twin = later.iter().any(|other| matches!(other, Target::Closure(twin) if twin.label == class));
            if has_twin {
                self.choose(&mut rest, Source::Draw.into());
            }
            let Outcomes { holds, fails } = self.split(&rest, &invocation.arguments[0], Test::InstanceOf(class));
            if let Some(path) = holds {
                self.call_one(path, invocation, target, targets.len());
            }
            rest = fails.filter(|_| !has_twin).unwrap_or(rest);
        }
    }

    /// How many calls there would be like the one at hand, if each virtual call on the way had all its targets inlined.
    pub(crate) fn targets_on_the_way(&self, path: &Path) -> usize {
        self.at(path).nesting.targets.saturating_mul(self.calls.targets.unwrap_or(1))
    }

    pub(crate) fn has_many_targets(&self, path: &Path) -> bool {
        self.targets_on_the_way(path) > MANY_TARGETS
    }

    /// `target` is one of `count`.
    fn call_one(&mut self, path: Path, invocation: Invocation, target: &Target<'a>, count: usize) {
        let outer = self.calls.targets;
        self.calls.targets = Some(outer.unwrap_or(1).saturating_mul(count));
        match (target, &invocation.arguments[0]) {
            (Target::Closure(stored), _) => self.call_stored(path, stored, invocation),
            (Target::Functions(effects), _) => self.call_by_effects(path, invocation, effects),
            (Target::Instance(class, method @ Some(_)), receiver @ Value::Unknown(_, unknown)) => {
                let narrowed = receiver.clone().with_type(self.narrowed(&unknown.of_type, class));
                let arguments = &invocation.arguments_with(0, narrowed);
                self.call_target(path, Invocation { arguments, ..invocation }, method.clone())
            }
            (Target::Instance(_, method), _) => self.call_target(path, invocation, method.clone()),
        }
        self.calls.targets = outer;
    }

    /// The own overrides of a library's method, and then the library's.
    fn overriding_targets(&self, class: &Name, call: &Call) -> Vec<Target<'a>> {
        let mut targets = Vec::new();
        for own in self.classes.instantiable_below(class).iter() {
            let method = self.classes.resolve(&own.name, &call.method);
            targets.extend(method.map(|method| Target::Instance(own.name.clone(), Some(method))));
        }
        targets.push(Target::Instance(class.clone(), None));
        targets
    }

    /// Whether `method` is a bridge that casts an argument to a class which javac knows it not to be of. So a
    /// `Map<String, V>` is no instance of a class that implements `Map<Integer, V>`.
    fn is_for_other_types(&self, method: Option<&ResolvedMethod>, arguments: &[Value]) -> bool {
        let bridge = method.filter(|own| own.method().flags.is_bridge() && !matches!(arguments[0], Value::Read(_)));
        let Some(code) = bridge.and_then(|own| self.classes.code(own)) else { return false };
        let loads = code.instructions.windows(2).filter(|pair| matches!(pair[0], Instruction::Load { .. }));
        loads.zip(arguments).any(|(pair, argument)| match (&pair[1], argument.static_type()) {
            (Instruction::CheckCast(class), Some(own)) => {
                own.is_immutable() && !self.classes.is_subtype(&own.class, class)
            }
            _ => false,
        })
    }

    /// In the order in which to test for them. The last stands for whatever is left.
    fn targets(&mut self, path: &mut Path, class: &Name, invocation: Invocation) -> Vec<Target<'a>> {
        let Invocation { call, arguments, .. } = invocation;
        let declared = if Type::raw(class.clone()).is_immutable() { None } else { self.classes.class(class) };
        let Some(declared) = declared else { return Vec::new() };
        if declared.flags.is_final() {
            return vec![Target::Instance(class.clone(), self.resolve(class, call))];
        }
        let is_functional =
            self.classes.functional_method(class).is_some_and(|own| own.method.name == call.method.name)
                && self.classes.is_function(class);
        if !is_functional && !self.classes.is_own(&declared) {
            // An own `List` is worth a look at every class only if it gets a node.
            let takes_tree = arguments.iter().any(Value::reaches_tree);
            return if takes_tree { self.overriding_targets(class, call) } else { Vec::new() };
        }
        let (mut targets, other_functions) =
            if is_functional { self.stored_targets(path, class, invocation) } else { (Vec::new(), None) };
        let mut instances = Vec::new();
        for own in self.classes.instantiable_below(class).iter() {
            // Only its own action makes an instance of an anonymous class, so we know whether one can be here.
            let is_in_action = (self.classes.framework.entry_of)(&own.name).is_some();
            if is_in_action && !self.knows(Question::Is(own.name.clone(), Mark::Escaped)) {
                continue;
            }
            let method = self.classes.resolve(&own.name, &call.method);
            if !self.is_for_other_types(method.as_ref(), arguments) {
                instances.push((own.name.clone(), method));
            }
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
        targets.extend(other_functions.map(Target::Functions));
        targets
    }
}
