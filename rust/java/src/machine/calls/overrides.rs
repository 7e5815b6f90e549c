//! The JDK may call what a class of the project overrides, as `println` calls `toString`.

use nlgcheck_jvm::{Name, Origin};
use nlgcheck_model::{Doubt, Op, Source};

use crate::machine::{Machine, Path, Then};
use crate::names::source_name;
use crate::value::Shape;
use crate::{Home, Unknown, Value};

/// What these give out comes from methods that we do not see called.
const CONTAINERS: [&str; 3] = ["java/lang/Iterable", "java/util/Iterator", "java/util/Map"];

impl Machine<'_> {
    /// An object of `class` is made. If it is a container, its fields hold what the JDK finds in it.
    pub(crate) fn share_content(&mut self, path: &Path, class: &Name) {
        let ancestry = self.classes.ancestry(class);
        if CONTAINERS.iter().any(|container| ancestry.includes(container)) {
            let home = self.home_here(path);
            for declaring in ancestry.classes.iter().filter(|own| own.origin != Origin::Jdk) {
                for field in declaring.fields.iter().filter(|own| !own.flags.is_static() && own.descriptor.len() > 1) {
                    self.alias(&home, &Home::Field(format!("{}.{}", source_name(&declaring.name), field.name).into()));
                }
            }
        }
    }

    /// The JDK gets `value`, and may keep none of it.
    pub(crate) fn let_overrides_run(&mut self, path: &mut Path, value: &Value) {
        let Value::Compound(_, object) = value else { return };
        match object.shape {
            Shape::Closure(_) => {}
            Shape::Object { .. } if !self.classes.overrides(&object.of_type.class).is_empty() => {
                self.put_away(path, value, &object.home);
            }
            // The methods of a list or a record call those of its parts.
            _ => object.parts.iter().for_each(|part| self.let_overrides_run(path, part)),
        }
    }

    /// We lose sight of `value`, an object of `class`. Its overrides that use nodes may run at any time, so they are tried now.
    pub(crate) fn try_overrides(&mut self, path: &mut Path, value: &Value, class: &Name) {
        // The constructor of a superclass in the JDK gets the object before it holds anything.
        let is_unfinished = value.parts().is_empty() && &*self.at(path).method.method().name == "<init>";
        if self.is_in_initializer() || is_unfinished {
            return;
        }
        for target in self.classes.overrides(class).iter() {
            let effects = self.classes.effects_of(target);
            if self.with_callbacks(effects).touches_tree
                && !self.chain(path).any(|outer| self.at(outer).method == *target)
            {
                let parameters = self.classes.signature(target.method()).parameters;
                let given = parameters.iter().map(|own| self.unknown(Unknown::of(own)));
                let arguments = [value.clone()].into_iter().chain(given).collect();
                let start = self.out.emit(path, Op::Branch);
                self.choose(path, Source::Doubt(Doubt::Timing).into());
                self.inline(path.clone(), target.clone(), arguments, &Then::link_to(start));
            }
        }
    }
}
