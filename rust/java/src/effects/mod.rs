//! What an own method may do, with all that it calls. This only reads instructions, so it is cheap, and the same for
//! every call. It decides which calls must be followed, and stands in for the others.

mod scan;

use std::sync::Arc;

use indexmap::IndexSet;
use nlgcheck_jvm::{Call, Member, Name, ResolvedMethod};
use nlgcheck_model::Sources;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxBuildHasher;

use self::scan::Scanned;
use crate::knowledge::add_new;
use crate::{Classes, Home};

/// Code that uses more fields which may hold a node or a closure counts as using all.
const MAX_HOMES: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// If so, the method must be followed.
    pub touches_tree: bool,
    pub changes_tree: bool,
    pub casts: bool,
    pub returns: bool,
    /// Whether a library or the JVM may throw.
    pub may_throw: bool,
    /// The classes that its `throw`s let out.
    pub throws: Vec<Name>,
    /// The state that it looks at, and the state that it changes.
    pub reads: Sources,
    pub changes: Sources,
    pub changes_arguments: bool,
    /// The fields that it uses and that may hold a node or a closure.
    pub homes: Vec<Home>,
    /// Whether it assigns such a field.
    pub stores: bool,
    /// The classes that declare the static ones among them.
    pub initializers: Vec<Name>,
    /// The functional interfaces whose closures it may call, and those of which it makes some.
    pub callbacks: Vec<Name>,
    pub lambdas: Vec<Name>,
    /// How many instructions it has, with all that it calls. [`usize::MAX`] if some of that is recursive.
    pub size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// The method that the owner declares or inherits.
    Method(Member),
    /// Whichever method overrides this one.
    AnyOverride(Member),
}

impl Callee {
    pub fn of(call: &Call) -> Self {
        if call.is_virtual { Self::AnyOverride(call.method.clone()) } else { Self::Method(call.method.clone()) }
    }
}

impl Effects {
    /// Of a function whose code we do not have.
    pub fn of_unknown_function() -> Self {
        Self { returns: true, may_throw: true, changes_arguments: true, ..Self::default() }
    }

    /// Adds what `other` may do, apart from its exceptions and whether it returns.
    fn absorb(&mut self, other: &Self) {
        fn unite<T: Clone + PartialEq>(own: &mut Vec<T>, other: &[T]) {
            other.iter().for_each(|item| add_new(own, item.clone()));
        }
        self.touches_tree |= other.touches_tree;
        self.changes_tree |= other.changes_tree;
        self.casts |= other.casts;
        self.stores |= other.stores;
        self.may_throw |= other.may_throw;
        self.changes_arguments |= other.changes_arguments;
        self.reads = self.reads.union(&other.reads);
        self.changes = self.changes.union(&other.changes);
        self.size = self.size.saturating_add(other.size);
        unite(&mut self.homes, &other.homes);
        unite(&mut self.initializers, &other.initializers);
        unite(&mut self.callbacks, &other.callbacks);
        unite(&mut self.lambdas, &other.lambdas);
        if self.homes.len() > MAX_HOMES || self.homes.contains(&Home::Anywhere) {
            self.homes = vec![Home::Anywhere];
        }
    }

    /// Adds the effects of other code that may run instead.
    pub fn or(&mut self, other: &Self) {
        self.absorb(other);
        self.returns |= other.returns;
        other.throws.iter().for_each(|class| add_new(&mut self.throws, class.clone()));
    }
}

impl Classes {
    pub(crate) fn effects_of(&self, method: &ResolvedMethod) -> Arc<Effects> {
        self.effects_of_callee(Callee::Method(method.member()))
    }

    /// Of the method that a closure runs, whoever declares it.
    pub(crate) fn effects_of_target(&self, target: &Call) -> Arc<Effects> {
        let (framework, method) = (&self.framework, &target.method);
        if self.is_own_name(&method.owner) || target.is_virtual && self.is_function(&method.owner) {
            return self.effects_of_callee(Callee::of(target));
        }
        let (touches_tree, changes_tree) = ((framework.touches_tree)(method), (framework.changes_tree)(method));
        Arc::new(Effects { touches_tree, changes_tree, ..Effects::of_unknown_function() })
    }

    /// Scans what `callee` reaches that is not known yet, and then sums it up with callees first.
    pub(crate) fn effects_of_callee(&self, callee: Callee) -> Arc<Effects> {
        let generation = self.generation();
        let known = |callee: &Callee| self.memos.effects.get(&(generation, callee.clone()));
        if let Some(effects) = known(&callee) {
            return effects;
        }
        let mut callees = IndexSet::<Callee, FxBuildHasher>::from_iter([callee.clone()]);
        // The first edge is there so that the graph has the callee.
        let (mut scanned, mut edges) = (Vec::<Scanned>::new(), vec![(0, 0)]);
        while let Some(next) = callees.get_index(scanned.len()) {
            let own = self.scan(next);
            for call in own.calls.iter().filter(|call| known(&call.callee).is_none()) {
                edges.push((scanned.len() as u32, callees.insert_full(call.callee.clone()).0 as u32));
            }
            scanned.push(own);
        }
        for group in kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges)) {
            let members: Vec<_> = group.iter().map(|node| &scanned[node.index()]).collect();
            let effects = Arc::new(self.sum_up(&members, known));
            for index in group.into_iter().map(NodeIndex::index) {
                self.memos.effects.get_or(&(generation, callees[index].clone()), || effects.clone());
            }
        }
        known(&callee).unwrap_or_default()
    }

    /// The strings in `method` and in the own code that it reaches: the names that it could write.
    pub fn strings_within(&self, method: &ResolvedMethod) -> Vec<Name> {
        let mut callees = IndexSet::<Callee, FxBuildHasher>::from_iter([Callee::Method(method.member())]);
        let (mut strings, mut done) = (IndexSet::<Name, FxBuildHasher>::default(), 0);
        while let Some(next) = callees.get_index(done) {
            let scanned = self.scan(next);
            strings.extend(scanned.strings().cloned());
            callees.extend(scanned.calls.into_iter().map(|call| call.callee));
            done += 1;
        }
        strings.into_iter().collect()
    }

    /// `members` all call each other. `known` has the effects of all else that they call.
    fn sum_up(&self, members: &[&Scanned], known: impl Fn(&Callee) -> Option<Arc<Effects>>) -> Effects {
        let mut sum = Effects::default();
        for member in members {
            sum.or(&member.own);
            let mut dead_ends = Vec::new();
            for call in &member.calls {
                let Some(effects) = known(&call.callee) else {
                    sum.size = usize::MAX;
                    continue;
                };
                sum.absorb(&effects);
                let uncaught = effects.throws.iter().filter(|class| !member.catches(self, call.instruction, class));
                uncaught.for_each(|class| add_new(&mut sum.throws, class.clone()));
                dead_ends.extend((!effects.returns).then_some(call));
            }
            sum.returns |= member.returns_despite(&dead_ends);
        }
        if sum.changes_arguments {
            sum.changes = members.iter().fold(sum.changes.clone(), |all, member| all.union(&member.containers));
        }
        sum
    }
}
