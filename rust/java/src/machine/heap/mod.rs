//! Values that leave a path's variables. Whatever holds a node or a closure is accounted for here.

pub(super) mod fields;
pub(super) mod recall;

use std::sync::Arc;

use nlgcheck_jvm::Name;
use nlgcheck_model::{Doubt, LABEL_MARK, Source};

use crate::effects::Effects;
use crate::knowledge::{Mark, Question, Stored, add_new};
use crate::machine::{Machine, Path};
use crate::names::{declaring_class, fingerprint, source_name};
use crate::value::{Compound, Id, Nullness, Shape};
use crate::{Home, Role, Then, Type, Unknown, Value};

impl Machine<'_> {
    /// `value` goes where we do not follow it. Returns what is still known of it, which holds no node and no register.
    pub fn put_away(&mut self, path: &mut Path, value: &Value, home: &Home) -> Value {
        self.put_in(path, value, home).0
    }

    /// Into a home of its own.
    pub(crate) fn put_away_here(&mut self, path: &mut Path, value: &Value) -> Value {
        self.put_away(path, value, &self.home_here(path))
    }

    pub(crate) fn may_carry(&self, value: &Value) -> bool {
        value.static_type().is_some_and(|own| self.classes.may_carry(&own))
    }

    /// Other code may change `value` from now on.
    pub(crate) fn forget(&mut self, path: &mut Path, value: &Value) -> Value {
        if value.is_mutable() { self.forget_parts(path, value) } else { value.clone() }
    }

    /// As [`Self::forget`], whether or not it can change.
    pub(crate) fn forget_parts(&mut self, path: &mut Path, value: &Value) -> Value {
        if let Value::Compound(_, own) = value { self.put_away(path, value, &own.home) } else { value.clone() }
    }

    /// Also returns the label of a value that can be recalled.
    pub(crate) fn put_in(&mut self, path: &mut Path, value: &Value, home: &Home) -> (Value, Option<Name>) {
        self.share(value, home);
        let plain = |value: &Value| Unknown::new(value.type_or_object()).depending_on(value.sources()).at(home.clone());
        let left = match value {
            Value::Read(_) | Value::ClassOf(_) => plain(value),
            Value::Unknown(..) => return (value.clone().with_unknown(|own| own.role = Role::Plain), None),
            Value::Foreign(foreign) if foreign.is_collection() => {
                self.put_each_away(path, value, home, true);
                // To look into one of its nodes, code must fetch it.
                let is_of_nodes =
                    foreign.static_type().argument(0).is_some_and(|own| (self.classes.framework.is_tree)(&own.class));
                let sources = if is_of_nodes { value.sources().of_spines() } else { value.sources() };
                let left = self.unknown(plain(value).depending_on(sources)).doubted(Doubt::Shared);
                // Other code may add to it from now on.
                path.refine(value.id(), &left);
                return (left, None);
            }
            Value::Foreign(foreign) if !foreign.reaches_tree() => plain(value),
            Value::Foreign(_) => return self.store(path, value, home),
            Value::Compound(..) if value.is_closure() => return self.store(path, value, home),
            Value::Compound(id, compound) => return (self.put_parts_away(path, value, *id, compound), None),
            Value::Unset | Value::Constant(_) | Value::Token(_) | Value::Raised(_) => return (value.clone(), None),
        };
        (self.unknown(left), None)
    }

    fn put_parts_away(&mut self, path: &mut Path, value: &Value, id: Id, compound: &Compound) -> Value {
        let mut left = Unknown::exact(compound.of_type.clone()).depending_on(value.sources()).at(compound.home.clone());
        left.is_exact = self.has_known_class(value);
        match &compound.shape {
            Shape::Object { fields, .. } => {
                self.try_overrides(path, value, &compound.of_type.class);
                if (self.classes.framework.entry_of)(&compound.of_type.class).is_some() {
                    self.out.notes.facts.mark(&compound.of_type.class, Mark::Escaped);
                }
                for (field, part) in fields.iter().zip(&compound.parts) {
                    let is_own = self.classes.is_own_name(&declaring_class(field));
                    let home = if is_own { Home::Field(field.clone()) } else { compound.home.clone() };
                    self.put_away(path, part, &home);
                }
            }
            Shape::Stream(_) | Shape::Cursor { .. } => {
                if compound.parts.iter().skip(1).any(|stage| stage.is_closure() && stage.reaches_tree()) {
                    self.report_unanalysed(path, "a stream whose stages use nodes is kept, and may run at any time");
                }
                self.put_each_away(path, value, &compound.home, false);
                // An iterator can change its list.
                if let (Shape::Cursor { .. }, Some(list)) = (&compound.shape, compound.parts.first()) {
                    self.forget(path, list);
                }
            }
            _ => {
                for part in &compound.parts {
                    self.put_away(path, part, &compound.home);
                }
                if !value.is_mutable() {
                    left.of_type = self.type_of(value).unwrap_or(left.of_type);
                }
            }
        }
        if !value.is_mutable() {
            return self.unknown(left);
        }
        if let Home::Made(place) = compound.home {
            left.sources = left.sources.with(Source::Made(place)).with(Source::Doubt(Doubt::Shared));
        }
        let left = Value::Unknown(id, Arc::new(left));
        path.refine(Some(id), &left);
        left
    }

    /// The nodes and closures in `value` may be found in `home` too, and those in `home` in it.
    pub(crate) fn share(&mut self, value: &Value, home: &Home) {
        if let Some(own) = value.home()
            && self.may_carry(value)
        {
            self.alias(&own, home);
        }
    }

    pub(crate) fn alias(&mut self, one: &Home, other: &Home) {
        if one != other {
            add_new(&mut self.out.notes.facts.aliases, (one.clone(), other.clone()));
        }
    }

    /// Records a node or a closure, so that other actions can recall it.
    fn store(&mut self, path: &mut Path, value: &Value, home: &Home) -> (Value, Option<Name>) {
        let of_type = self.type_of(value).unwrap_or_else(Type::object);
        let left =
            self.unknown(Unknown { nullness: Nullness::Never, ..Unknown::new(of_type.clone()) }.at(home.clone()));
        let effects = self.effects_of_closure(value);
        self.check_captured(path, value, &effects);
        let portable = self.portable(path, value);
        let identity = match (&portable, portable.lambda()) {
            (Value::Unset, _) => return (left, None),
            (_, Some(lambda)) => fingerprint(&lambda.target.method),
            (other, _) => fingerprint(format!("{other:?}")),
        };
        let label = Name::from(format!("{}{LABEL_MARK}{identity:x}", source_name(&of_type.class)));
        if effects.touches_tree && !self.knows(Question::Is(label.clone(), Mark::Recalled)) {
            add_new(&mut path.state.learnt.untried, value.clone());
        }
        // A list from the tree that it has captured is an ordinary list by now.
        let effects = self.effects_of_closure(&portable);
        let stored = Stored { home: home.clone(), value: portable, label: label.clone(), effects };
        add_new(&mut self.out.notes.facts.stored, stored);
        (left, Some(label))
    }

    /// With those of the closures that it has captured. Any other value has none.
    pub(crate) fn effects_of_closure(&self, value: &Value) -> Arc<Effects> {
        let Some(lambda) = value.lambda() else { return Arc::default() };
        let mut effects = self.classes.effects_of_target(&lambda.target);
        for captured in value.parts().iter().filter(|part| part.is_closure()) {
            Arc::make_mut(&mut effects).or(&self.effects_of_closure(captured));
        }
        if value.reaches_tree() && !effects.touches_tree {
            Arc::make_mut(&mut effects).touches_tree = true;
        }
        effects
    }

    /// What a closure has captured is in hand, so its casts are checked before we lose sight of it.
    fn check_captured(&mut self, path: &mut Path, value: &Value, effects: &Effects) {
        let is_uncast = |part: &Value| matches!(part, Value::Read(read) if read.of_type == Type::object());
        // The compiler casts what comes out of a `Supplier<Long>`, but not what comes out of a `Supplier<Object>`.
        let is_cast_to = |argument: &Option<Type>| argument.as_ref().is_some_and(|own| *own != Type::object());
        let has_content =
            |part: &Value| matches!(part, Value::Read(read) if read.of_type.arguments.last().is_some_and(is_cast_to));
        let is_cast_later = if effects.touches_tree {
            value.holds(&is_uncast)
        } else {
            value.holds(&has_content) || self.is_any_in_hand(value.parts())
        };
        if is_cast_later && effects.casts && self.may_choose(path) {
            // When it runs matters only if it looks at the tree.
            self.choose(path, if effects.touches_tree { Source::Doubt(Doubt::Timing) } else { Source::Draw }.into());
            self.run_stored(path.clone(), value, &[], &Then::end());
        }
    }

    /// `value` in a form that other runs can use: its nodes are the host's to translate, and its registers are put away.
    pub(crate) fn portable(&mut self, path: &mut Path, value: &Value) -> Value {
        match value {
            Value::Unset | Value::Constant(_) => value.clone(),
            Value::Foreign(foreign) if foreign.reaches_tree() && !foreign.is_collection() => {
                self.host.store(self, path, value)
            }
            Value::Compound(_, compound) if !value.is_mutable() && !matches!(compound.shape, Shape::Stream(_)) => {
                let mut parts = Vec::new();
                for part in &compound.parts {
                    let own = self.portable(path, part);
                    parts.push(if own == Value::Unset { nameless(&Unknown::new(Type::object())) } else { own });
                }
                Value::Compound(Id::None, Arc::new(Compound { parts, ..Compound::clone(compound) }))
            }
            Value::Unknown(_, unknown) if !matches!(unknown.role, Role::Content(..)) => nameless(unknown),
            Value::Token(_) | Value::Raised(_) => nameless(&Unknown::new(value.type_or_object())),
            _ => match self.put_away(path, value, &value.home().unwrap_or_else(|| self.home_here(path))) {
                Value::Unknown(_, left) => nameless(&left),
                left => left,
            },
        }
    }
}

/// Without what only the run that made it can make sense of.
fn nameless(unknown: &Unknown) -> Value {
    let is_global = |own: &&Source| matches!(own, Source::State(_) | Source::Made(_) | Source::Doubt(_) | Source::Many);
    let sources = unknown.sources.iter().filter(is_global).cloned().collect();
    Value::Unknown(Id::None, Arc::new(Unknown { sources, answers: Vec::new(), ..unknown.clone() }))
}
