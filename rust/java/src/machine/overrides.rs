//! The JDK may call what a class of the project overrides, as `println` calls `toString`.

use anyhow::Result;
use nlgcheck_jvm::{Class, Origin, Signature};
use nlgcheck_model::{Doubt, Op, Source};

use super::{Machine, Path, Then};
use crate::knowledge::add_new;
use crate::names::source_name;
use crate::value::Shape;
use crate::{Home, Unknown, Value};

/// What these give out comes from methods that we do not see called.
const CONTAINERS: [&str; 3] = ["java/lang/Iterable", "java/util/Iterator", "java/util/Map"];

impl Machine<'_> {
    /// An object of `class` is made, so the casts in its overrides count from now on, wherever it gets.
    pub(super) fn expect_overrides(&mut self, class: &Class, home: &Home) -> Result<()> {
        if self.classes.jdk_overrides(&class.name)?.is_empty() {
            return Ok(());
        }
        add_new(&mut self.out.notes.facts.overriding, class.name.clone());
        let ancestry = self.classes.ancestry(&class.name)?;
        if CONTAINERS.iter().any(|container| ancestry.includes(container)) {
            for declaring in ancestry.classes.iter().filter(|own| own.origin != Origin::Jdk) {
                for field in declaring.fields.iter().filter(|own| !own.flags.is_static() && own.descriptor.len() > 1) {
                    self.alias(home, &Home::Field(format!("{}.{}", source_name(&declaring.name), field.name).into()));
                }
            }
        }
        Ok(())
    }

    /// The JDK gets `value`.
    pub(crate) fn let_overrides_run(&mut self, path: &mut Path, value: &Value) -> Result<()> {
        let Value::Compound(_, object) = value else { return Ok(()) };
        if value.is_closure() {
            return Ok(());
        }
        if !matches!(object.shape, Shape::Object { .. }) {
            return object.parts.iter().try_for_each(|part| self.let_overrides_run(path, part));
        }
        let overrides = self.classes.jdk_overrides(&object.of_type.class)?;
        if !value.reaches_tree() {
            // A record's own methods call those of its parts.
            if overrides.is_empty() {
                return object.parts.iter().try_for_each(|part| self.let_overrides_run(path, part));
            }
            return self.put_away(path, value, &object.home).map(drop);
        }
        for target in overrides.iter() {
            if self.summary_of(target)?.touches_tree
                && !self.activations.chain(path).any(|outer| self.activations[outer.activation].method == *target)
            {
                let parameters = Signature::parse(&target.method().descriptor)?.parameters;
                let given = parameters.iter().map(|own| self.unknown(Unknown::of(own)));
                let arguments = [value.clone()].into_iter().chain(given).collect();
                let start = self.out.emit(path, Op::Branch);
                self.choose(path, Source::Doubt(Doubt::Timing).into());
                self.inline(path.clone(), target.clone(), arguments, &Then::link_to(start))?;
            }
        }
        Ok(())
    }
}
