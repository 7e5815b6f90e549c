//! The functions that unseen code is given: it runs them at once, or keeps them for later.

use nlgcheck_model::{Doubt, Op, Source, Sources};

use super::unseen::{Function, Unseen};
use crate::library::table::Fact;
use crate::machine::{Machine, Path, Then};
use crate::names::title;
use crate::{Unknown, Value};

impl Machine<'_> {
    /// Whether and how often it runs depends on `sources`.
    pub(super) fn give(&mut self, path: &mut Path, unseen: &Unseen, own: &Function, sources: &Sources) {
        let function = &unseen.invocation.arguments[own.0];
        if unseen.row.has(Fact::NOW) || unseen.row.has(Fact::LAZY) && !self.is_kept_for_later(path) {
            return self.let_run(path, unseen, own, sources.clone());
        }
        if function.reaches_tree() && !self.only_reads_its_nodes(function) {
            let title = title(&unseen.invocation.call.method);
            let reason = format!("a closure over nodes is passed to {title}, which may run it at any time");
            self.report_unanalysed(path, &reason);
        } else {
            self.put_away(path, function, &unseen.home);
        }
        self.let_run(path, unseen, own, sources.with(Source::Doubt(Doubt::Timing)))
    }

    /// Nothing removes an attribute, so what such a closure finds now it finds at any later time.
    fn only_reads_its_nodes(&mut self, function: &Value) -> bool {
        function.lambda().is_some_and(|lambda| !self.classes.framework.takes_tree(&lambda.signature))
            && !self.with_callbacks(self.effects_of_closure(function)).changes_tree
    }

    /// Runs the function any number of times, on whatever the unseen code has in its home.
    fn let_run(&mut self, path: &mut Path, unseen: &Unseen, own: &Function, sources: Sources) {
        let (function, interface) = (&unseen.invocation.arguments[own.0], &own.1);
        // A method such as `Value add(Value other)` would run its argument, and that one its own, without end.
        let is_unknown = function.shape().is_none();
        if is_unknown && self.calls.running.contains(interface) {
            return;
        }
        let method = self.classes.functional_method(interface);
        let written = function.lambda().map(|lambda| &*lambda.signature);
        let Some(signature) = written.or(method.as_ref().map(|own| &own.signature)) else { return };
        let given =
            |parameter| self.unknown(Unknown::of(parameter).depending_on(sources.clone()).at(unseen.home.clone()));
        let arguments: Vec<_> = signature.parameters.iter().map(given).collect();
        let start = self.out.emit(path, Op::Branch);
        self.choose(path, sources);
        let home = unseen.home.clone();
        let again = Then::link_to(start).after(move |machine, path, result| machine.put_away(path, &result, &home));
        let outer = self.calls.running.len();
        self.calls.running.extend(is_unknown.then(|| interface.clone()));
        self.apply(path.clone(), function, interface, &arguments, &again);
        self.calls.running.truncate(outer);
    }
}
