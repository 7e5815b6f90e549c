//! Which code a virtual call runs.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{Call, Instruction, Member, Name, ResolvedMethod};
use nlgcheck_model::{Constant, Doubt, Source, Test};

use crate::effects::{Callee, Effects};
use crate::knowledge::{Question, Stored, add_new};
use crate::machine::{Machine, Path, Then};
use crate::names::source_name;
use crate::value::Shape;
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
    pub(crate) fn dispatch(&mut self, path: Path, call: &Arc<Call>, arguments: Vec<Value>, then: &Then) -> Result<()> {
        let receiver = &arguments[0];
        let class = receiver.type_or_object().class;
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
        mut path: Path,
        call: &Arc<Call>,
        mut arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        let receiver = arguments[0].clone();
        let class = self.narrowed(&receiver.type_or_object(), &call.method.owner)?.class;
        let invocation = Invocation { call, arguments: &arguments, then };
        let targets = self.targets(&mut path, &class, invocation)?;
        if let [Target::Instance(_, only)] = &targets[..] {
            return self.call_target(path, call, only.clone(), arguments, then);
        }
        if targets.is_empty() {
            return self.call_target(path, call, None, arguments, then);
        }
        let is_enum = self.classes.class(&class)?.is_some_and(|own| own.flags.is_enum());
        if !is_enum
            && targets.len() > 1
            && !targets.iter().any(|target| matches!(target, Target::Closure(_)))
            && self.classes.is_own_name(&class)?
        {
            let effects = self
                .classes
                .effects_of_callee(Callee::AnyOverride(Member { owner: class.clone(), ..call.method.clone() }))?;
            let mut effects = self.with_callbacks(effects)?;
            if !self.is_worth_dispatching(&path, invocation, &effects)? {
                if let Some(Target::Functions(functions)) = targets.last() {
                    Arc::make_mut(&mut effects).or(functions);
                }
                return self.call_by_effects(path, invocation, &effects);
            }
        }
        if is_enum {
            let split = self.split_into_constants(&path, &receiver)?;
            if split.otherwise.is_none() {
                for (case, constant) in split.cases {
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
            let is_table = !targets.iter().any(|target| matches!(target, Target::Instance(..)));
            let extra = if is_guess { Some(Source::Doubt(Doubt::Identity)) } else { is_table.then_some(Source::Draw) };
            self.choose(path, receiver.sources().iter().cloned().chain(extra).collect());
        }
        for (index, target) in targets.iter().enumerate() {
            let Some(mut path) = rest.clone() else { break };
            let own_class = match target {
                Target::Closure(stored) => stored.label.clone(),
                Target::Instance(class, _) => source_name(class),
                Target::Functions(_) => source_name(&class),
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
    pub(crate) fn targets_on_the_way(&self, path: &Path) -> usize {
        self.activations[path.activation].targets_on_the_way.saturating_mul(self.targets)
    }

    pub(crate) fn has_many_targets(&self, path: &Path) -> bool {
        self.targets_on_the_way(path) > MANY_TARGETS
    }

    fn call_one(
        &mut self,
        path: Path,
        call: &Arc<Call>,
        target: &Target<'a>,
        mut arguments: Vec<Value>,
        then: &Then,
    ) -> Result<()> {
        match target {
            Target::Closure(stored) => self.call_stored(path, stored, Invocation { call, arguments: &arguments, then }),
            Target::Functions(effects) => {
                self.call_by_effects(path, Invocation { call, arguments: &arguments, then }, effects)
            }
            Target::Instance(class, method) => {
                if let (Value::Unknown(_, unknown), Some(_)) = (&arguments[0], method) {
                    arguments[0] = arguments[0].clone().with_type(self.narrowed(&unknown.of_type, class)?);
                }
                self.call_target(path, call, method.clone(), arguments, then)
            }
        }
    }

    /// The own overrides of a library's method, and then the library's.
    fn overriding_targets(&self, class: &Name, call: &Call) -> Result<Vec<Target<'a>>> {
        let mut targets = Vec::new();
        for own in self.classes.instantiable_below(class)?.iter() {
            let method = self.classes.resolve(&own.name, &call.method)?;
            targets.extend(method.map(|method| Target::Instance(own.name.clone(), Some(method))));
        }
        targets.push(Target::Instance(class.clone(), None));
        Ok(targets)
    }

    /// Whether `method` is a bridge that casts an argument to a class which javac knows it not to be of. So a
    /// `Map<String, V>` is no instance of a class that implements `Map<Integer, V>`.
    fn is_for_other_types(&self, method: Option<&ResolvedMethod>, arguments: &[Value]) -> Result<bool> {
        let bridge = method.filter(|own| own.method().flags.is_bridge() && !matches!(arguments[0], Value::Read(_)));
        let Some(code) = bridge.map(ResolvedMethod::code).transpose()?.flatten() else { return Ok(false) };
        let loads = code.instructions.windows(2).filter(|pair| matches!(pair[0], Instruction::Load { .. }));
        for (pair, argument) in loads.zip(arguments) {
            if let (Instruction::CheckCast(class), Some(own)) = (&pair[1], argument.static_type())
                && own.is_immutable()
                && !self.classes.is_subtype(&own.class, class)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In the order in which to test for them. The last stands for whatever is left.
    fn targets(&mut self, path: &mut Path, class: &Name, invocation: Invocation) -> Result<Vec<Target<'a>>> {
        let Invocation { call, arguments, .. } = invocation;
        let Some(declared) =
            (if Type::raw(class.clone()).is_immutable() { None } else { self.classes.class(class)? })
        else {
            return Ok(Vec::new());
        };
        if declared.flags.is_final() {
            return Ok(vec![Target::Instance(class.clone(), self.resolve(class, call)?)]);
        }
        let is_functional =
            self.classes.functional_method(class)?.is_some_and(|method| method.name == call.method.name)
                && self.classes.is_function(class)?;
        if !is_functional && !self.classes.is_own(&declared)? {
            // An own `List` is worth a look at every class only if it gets a node.
            let takes_tree = arguments.iter().any(Value::reaches_tree);
            return if takes_tree { self.overriding_targets(class, call) } else { Ok(Vec::new()) };
        }
        let (mut targets, other_functions) =
            if is_functional { self.stored_targets(path, class, invocation)? } else { (Vec::new(), None) };
        let mut instances = Vec::new();
        for own in self.classes.instantiable_below(class)?.iter() {
            // Only its own action makes an instance of an anonymous class, so we know whether one can be here.
            let is_in_action = (self.classes.framework.entry_of)(&own.name).is_some();
            if is_in_action && !self.knows(Question::HasEscaped(own.name.clone())) {
                continue;
            }
            let method = self.classes.resolve(&own.name, &call.method)?;
            if !self.is_for_other_types(method.as_ref(), arguments)? {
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
        Ok(targets)
    }
}
