//! A call of code that we neither follow nor model: most of the JDK, other people's libraries, and absent classes.

use anyhow::Result;
use nlgcheck_jvm::{JavaType, Name};
use nlgcheck_model::{Doubt, Source, simple_name};

use super::functions::Supply;
use super::heap::Place;
use super::{Machine, Path};
use crate::knowledge::{Stored, add_new};
use crate::library::manners::Manners;
use crate::names::{source_name, written_name};
use crate::value::{Id, Nullness};
use crate::{Home, Invocation, Role, Type, Unknown, Value};

impl Machine<'_> {
    pub fn call_unseen(&mut self, mut path: Path, invocation: Invocation) -> Result<()> {
        let Invocation { call, arguments, then } = invocation;
        if let Some(draft) = &mut self.draft
            && (self.classes.framework.touches_tree)(&call.method)
        {
            draft.summary.touches_tree = true;
            return Ok(());
        }
        let manners = Manners::of(self.classes, invocation)?;
        let types = arguments.iter().map(|argument| self.type_of(argument)).collect::<Result<Vec<_>>>()?;
        let instance = if manners.keeps_nothing && call.signature.result.is_none() {
            None
        } else {
            self.classes.instance(call, &types)?
        };
        let receiver = arguments.first().filter(|_| call.has_receiver);
        let home = receiver.and_then(Value::home).unwrap_or_else(|| self.home_here(&path));
        let mut sources = path.sources_of(arguments).union(&manners.sources);

        let first = usize::from(call.has_receiver);
        // `Throwable.toString` calls `getMessage`.
        let shown = if invocation.name() == "toString" { arguments } else { &arguments[first..] };
        shown.iter().try_for_each(|argument| self.let_overrides_run(&mut path, argument))?;
        // As `Collections.addAll` does. The type variables then say nothing of what that argument gives out.
        let fills_argument = receiver.is_none() && !matches!(call.signature.result, Some(JavaType::Reference(_)));
        let mut functions = Vec::new();
        for (index, argument) in arguments.iter().enumerate().filter(|_| !manners.keeps_nothing) {
            let parameter = index.checked_sub(first);
            let interface = match parameter.map(|parameter| (&call.signature.parameters[parameter], parameter)) {
                Some((JavaType::Reference(class), parameter))
                    if !instance.as_ref().is_some_and(|own| own.takes_data(parameter)) =>
                {
                    Some(class)
                }
                // `f.andThen(g)` keeps `f`.
                None if argument.is_closure() => Some(&call.method.owner),
                _ => None,
            };
            match interface.filter(|_| argument.as_constant().is_none()) {
                Some(interface) if self.classes.is_function(interface)? => functions.push((argument, interface)),
                _ if manners.is_absent && argument.reaches_tree() => self.lose(&mut path, argument, invocation)?,
                _ => {
                    let of_type = parameter.map(|parameter| {
                        let generic =
                            instance.as_ref().filter(|_| !fills_argument).and_then(|own| own.parameter(parameter));
                        generic.unwrap_or_else(|| Type::of(&call.signature.parameters[parameter]))
                    });
                    let key = arguments
                        .get(first)
                        .filter(|_| manners.has_key && parameter != Some(0))
                        .and_then(Value::as_constant);
                    let home = if manners.has_key && parameter == Some(0) { &Home::Keys } else { &home };
                    if !(manners.only_looks && parameter.is_some()) {
                        let left = self.put_in(&mut path, argument, Place { home, of_type: of_type.as_ref(), key })?.0;
                        sources = sources.union(&left.sources());
                    }
                }
            }
        }
        if manners.gives_keys {
            self.alias(&home, &Home::Keys);
        }
        for (function, interface) in functions {
            let mut deciding = sources.clone();
            if !manners.runs_functions_at_once || function.reaches_tree() && self.is_kept_for_later(&path, call) {
                deciding = deciding.with(Source::Doubt(Doubt::Timing));
                self.lose_function(&mut path, function, &home, invocation)?;
            }
            let content = types.first().and_then(Option::as_ref).filter(|_| call.has_receiver);
            let key = arguments.get(first).filter(|_| manners.has_key && invocation.name().starts_with("compute"));
            self.let_run(&mut path, function, interface, Supply { home: &home, content, key }, deciding)?;
        }
        if let Some(receiver) = receiver.filter(|_| manners.changes_receiver) {
            self.change(&mut path, receiver.sources());
        }
        if manners.may_throw {
            self.may_refuse(&mut path, sources.clone())?;
        } else if manners.changes_receiver {
            self.may_throw_if_expected(&mut path, "java/lang/UnsupportedOperationException")?;
        }
        if let (Some(Value::Compound(id, new)), "<init>") = (receiver, invocation.name())
            && new.of_type.class == call.method.owner
        {
            let made = self.unknown(Unknown::exact(new.of_type.clone()).depending_on(sources).at(home));
            path.refine(Some(*id), &made);
            return self.resume(path, then, Value::Unset);
        }
        let Some(result) = &call.signature.result else { return self.resume(path, then, Value::Unset) };
        let mut unknown = Unknown::of(result).depending_on(sources).at(home);
        match instance.as_ref().and_then(|instance| instance.result()) {
            Some(of_type) => unknown.of_type = of_type,
            None => unknown.role = self.content_role(invocation)?,
        }
        unknown.key = arguments.get(first).filter(|_| manners.has_key).and_then(Value::as_constant).cloned();
        if manners.may_find_nothing && !crate::library::maps::is_sure_to_find(&path, invocation) {
            unknown.nullness = Nullness::Possible;
        }
        crate::library::maps::forget_removed(&mut path, invocation);
        if receiver.is_none() {
            unknown = self.made_here(&path, unknown);
        }
        if !manners.has_key && matches!(result, JavaType::Reference(class) if class.starts_with("java/util/function/"))
        {
            let value = Value::Unknown(Id::None, Unknown::new(unknown.of_type.clone()).into());
            let stored = Stored {
                home: unknown.home.clone(),
                key: None,
                value,
                label: Name::default(),
                is_active: false,
                throws: Vec::new(),
            };
            add_new(&mut self.out.notes.facts.stored, stored);
        }
        let result = self.unknown(unknown);
        self.resume(path, then, result)
    }

    /// What comes out of an attribute's `List` without a known type argument is cast to the one that the code relies on.
    fn content_role(&self, invocation: Invocation) -> Result<Role> {
        let holder = match invocation.arguments.first().filter(|_| invocation.call.has_receiver) {
            Some(Value::Read(read)) if !read.of_type.is_immutable() => read,
            _ => return Ok(Role::Plain),
        };
        Ok(self
            .classes
            .result_variable(invocation.call, &holder.of_type)?
            .map_or(Role::Plain, |index| Role::Content(holder.clone(), index)))
    }

    fn lose(&mut self, path: &mut Path, value: &Value, invocation: Invocation) -> Result<()> {
        if let Value::Foreign(_) = value {
            let name = written_name(invocation.owner(), &invocation.call.method.name);
            let fate = format!(
                "is passed to `{}.{name}`, whose code cannot be followed",
                simple_name(&source_name(invocation.owner()))
            );
            return self.host.lose(self, path, value, &fate, Some(&name));
        }
        value.parts().iter().try_for_each(|part| self.lose(path, part, invocation))
    }
}
