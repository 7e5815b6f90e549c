//! The functions that unseen code is given: it runs them at once, or keeps them for later.

use anyhow::Result;
use nlgcheck_jvm::{Call, Instruction, JavaType, Name, Signature};
use nlgcheck_model::{Op, Sources, simple_name};

use super::{Machine, Path, Then};
use crate::names::{source_name, written_name};
use crate::value::Shape;
use crate::{Home, Invocation, Type, Unknown, Value};

/// Where unseen code takes a function's arguments from.
pub struct Supply<'s> {
    pub home: &'s Home,
    /// The type of the object that has this home.
    pub content: Option<&'s Type>,
    /// The first argument, if it is a map's key.
    pub key: Option<&'s Value>,
}

impl Machine<'_> {
    /// Whether the call only wraps its function, as `Comparator.comparing` does, and this statement does not use that up.
    pub(super) fn is_kept_for_later(&self, path: &Path, call: &Call) -> bool {
        let only_wraps = |call: &Call| match &call.signature.result {
            Some(JavaType::Reference(class)) => {
                class.starts_with("java/util/stream/") || &**class == "java/util/Comparator"
            }
            _ => &*call.method.name == "<init>",
        };
        if !only_wraps(call) {
            return false;
        }
        for instruction in &self.code(path).instructions[path.next + 1..] {
            match instruction {
                Instruction::Invoke(next) if next.method.owner.starts_with("java/util/") && !only_wraps(next) => {
                    return matches!(&*next.method.name, "add" | "put");
                }
                Instruction::Invoke(next) if next.signature.result.is_none() => break,
                Instruction::Store { .. } | Instruction::PutField { .. } | Instruction::Return { .. } => break,
                _ => {}
            }
        }
        true
    }

    /// Unseen code may keep this function, and run it in any later action.
    pub(super) fn lose_function(
        &mut self,
        path: &mut Path,
        function: &Value,
        home: &Home,
        invocation: Invocation,
    ) -> Result<()> {
        if !function.reaches_tree() {
            return self.put_away(path, function, home).map(drop);
        }
        let name = written_name(invocation.owner(), &invocation.call.method.name);
        let reason = format!(
            "a closure over nodes is passed to `{}.{name}`, which may run it at any time",
            simple_name(&source_name(invocation.owner()))
        );
        let site = self.site(path, nlgcheck_model::Access::Call, None, Some(name));
        self.out.emit(path, Op::Unanalysed { reason: reason.into(), site });
        Ok(())
    }

    /// Runs `function` any number of times.
    pub(crate) fn let_run(
        &mut self,
        path: &mut Path,
        function: &Value,
        interface: &Name,
        Supply { home, content, key }: Supply,
        sources: Sources,
    ) -> Result<()> {
        // A method such as `Value add(Value other)` would run its argument, and that one its own, without end.
        let is_unknown = function.shape().is_none();
        if is_unknown && self.running.contains(interface) {
            return Ok(());
        }
        let descriptor = match function.shape() {
            Some(Shape::Closure(lambda)) => Some(lambda.descriptor.clone()),
            _ => self.classes.functional_method(interface)?.map(|method| method.descriptor),
        };
        let Some(descriptor) = descriptor else { return Ok(()) };
        let (signature, mut arguments) = (Signature::parse(&descriptor)?, Vec::new());
        for parameter in &signature.parameters {
            let mut unknown = Unknown::of(parameter).depending_on(sources.clone()).at(home.clone());
            let mut richer = content.iter().flat_map(|own| own.arguments.iter().flatten());
            unknown.of_type = richer.find(|own| own.class == unknown.of_type.class).cloned().unwrap_or(unknown.of_type);
            arguments.push(self.unknown(unknown));
        }
        if let (Some(key), Some(first)) = (key, arguments.first_mut()) {
            *first = key.clone();
        }
        let start = self.out.emit(path, Op::Branch);
        self.choose(path, sources);
        let (home, returned) = (home.clone(), signature.result.as_ref().map(Type::of));
        let again = Then::run(move |machine, mut path, result| {
            machine.put_away_as(&mut path, &result, &home, returned.as_ref())?;
            machine.out.link(path.tail, start);
            Ok(())
        });
        let outer = self.running.len();
        self.running.extend(is_unknown.then(|| interface.clone()));
        self.apply(path.clone(), function, interface, &arguments, &again)?;
        self.running.truncate(outer);
        Ok(())
    }
}
