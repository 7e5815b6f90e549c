//! The paper's visit of a role's graph, with and without its cache of paths.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use nlgcheck_model::{Language, Name, NonterminalId, Types, Value, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Access, FIRST_REGISTER, Graph, Holder, Node};

/// About 4 GB, where the paper's runs had 16.
const MAX_STATES: usize = 2_000_000;

/// The head of the stack of contexts: the type of each attribute of a production's nodes.
type Context = BTreeMap<(Holder, Name), Name>;
type Attributes = Vec<(Name, Name)>;

pub struct Visit<'a> {
    graph: &'a Graph,
    types: &'a Types,
    deadline: Instant,
    pub violations: BTreeSet<Access>,
}

fn attributes_of(context: &Context, holder: Holder) -> Attributes {
    context.iter().filter(|entry| entry.0.0 == holder).map(|((_, name), class)| (name.clone(), class.clone())).collect()
}

fn with(mut context: Context, holder: Holder, attributes: &Attributes) -> Context {
    context.extend(attributes.iter().map(|(name, class)| ((holder, name.clone()), class.clone())));
    context
}

pub fn is_assignable(types: &Types, class: &Name, to: &str) -> bool {
    &**class == "null" || types.cast(&Value::Instance(class.clone()), to) == Verdict::Always
}

impl<'a> Visit<'a> {
    pub fn new(language: &'a Language, graph: &'a Graph, deadline: Instant) -> Self {
        Self { graph, types: &language.types, deadline, violations: BTreeSet::new() }
    }

    /// The paper's `f_action`. Returns `None` if a type guard ends the path.
    fn apply(&mut self, node: usize, mut context: Context) -> Option<Context> {
        match &self.graph.nodes[node] {
            Node::Write(holder, name, class) => {
                context.insert((*holder, name.clone()), class.clone());
            }
            Node::Copy(from, to, access) => match context.get(from).cloned() {
                Some(class) => {
                    context.insert(to.clone(), class);
                }
                None => {
                    self.violations.extend(*access);
                    context.retain(|key, _| key != to || to.0 < FIRST_REGISTER);
                }
            },
            Node::Cast(register, to, access) => {
                if let Some(class) = context.get_mut(register) {
                    self.violations.extend((!is_assignable(self.types, class, to)).then_some(*access));
                    *class = to.clone();
                }
            }
            Node::TypeGuard(register, to, holds) if is_assignable(self.types, context.get(register)?, to) != *holds => {
                return None;
            }
            Node::ForgetRegisters => context.retain(|key, _| key.0 < FIRST_REGISTER),
            Node::PropagateAttrs => {
                for (name, class) in attributes_of(&context, 1) {
                    context.entry((0, name)).or_insert(class);
                }
            }
            _ => {}
        }
        Some(context)
    }

    fn is_over(&self, states: usize) -> bool {
        states > MAX_STATES || Instant::now() > self.deadline
    }

    /// Enumerates stacks, in which no call appears more than twice. Returns `None` if it runs out of time or memory.
    pub fn by_stacks(&mut self, start: NonterminalId) -> Option<()> {
        // Stacks share their tails: each is a call, its callee, the caller's context, and the rest by number.
        let mut stacks: Vec<(usize, usize, Context, Option<usize>)> = Vec::new();
        let mut stack_ids = FxHashMap::default();
        let mut pending: Vec<_> =
            self.graph.entries[start.index()].iter().map(|&entry| (entry, Context::new(), None::<usize>)).collect();
        let mut seen = FxHashSet::default();
        while let Some(state) = pending.pop() {
            (!self.is_over(seen.len())).then_some(())?;
            if !seen.insert(state.clone()) {
                continue;
            }
            let (node, context, stack) = state;
            let (from, context, stack) = match (&self.graph.nodes[node], stack) {
                (Node::Eval(holder, child), _) => {
                    for &entry in &self.graph.entries[child.index()] {
                        let calls = std::iter::successors(stack, |&id| stacks[id].3);
                        if calls.filter(|&id| (stacks[id].0, stacks[id].1) == (node, entry)).count() < 2 {
                            let pushed =
                                *stack_ids.entry((node, entry, context.clone(), stack)).or_insert_with_key(|top| {
                                    stacks.push(top.clone());
                                    stacks.len() - 1
                                });
                            pending.push((
                                entry,
                                with(Context::new(), 0, &attributes_of(&context, *holder)),
                                Some(pushed),
                            ));
                        }
                    }
                    continue;
                }
                (Node::Leave, Some(id)) => {
                    let (call, _, caller, rest) = &stacks[id];
                    (*call, Some(self.returned(*call, caller, &attributes_of(&context, 0))), *rest)
                }
                _ => (node, self.apply(node, context), stack),
            };
            pending.extend(
                context
                    .iter()
                    .flat_map(|context| self.graph.successors[from].iter().map(|&next| (next, context.clone(), stack))),
            );
        }
        Some(())
    }

    fn returned(&self, call: usize, caller: &Context, attributes: &Attributes) -> Context {
        let holder = if let Node::Eval(holder, _) = self.graph.nodes[call] { holder } else { 0 };
        with(caller.clone(), holder, attributes)
    }

    /// Visits a nonterminal once for each set of attributes that it is entered with, and jumps to its exits after that.
    pub fn by_cached_paths(&mut self, start: NonterminalId) -> Option<()> {
        type Entry = (NonterminalId, Attributes);
        let mut exits = FxHashMap::<Entry, BTreeSet<Attributes>>::default();
        let mut callers = FxHashMap::<Entry, Vec<(usize, Context, Entry)>>::default();
        let enter = |entry: &Entry| {
            self.graph.entries[entry.0.index()]
                .iter()
                .map(|&node| (node, with(Context::new(), 0, &entry.1), entry.clone()))
                .collect::<Vec<_>>()
        };
        let (mut pending, mut seen) = (enter(&(start, Vec::new())), FxHashSet::default());
        while let Some(state) = pending.pop() {
            (!self.is_over(seen.len())).then_some(())?;
            if !seen.insert(state.clone()) {
                continue;
            }
            let (node, context, entry) = state;
            let resumed: Vec<_> = match &self.graph.nodes[node] {
                Node::Eval(holder, child) => {
                    let callee = (*child, attributes_of(&context, *holder));
                    pending.extend(enter(&callee));
                    callers.entry(callee.clone()).or_default().push((node, context.clone(), entry.clone()));
                    exits
                        .get(&callee)
                        .into_iter()
                        .flatten()
                        .map(|exit| (node, self.returned(node, &context, exit), entry.clone()))
                        .collect()
                }
                Node::Leave => {
                    let exit = attributes_of(&context, 0);
                    let is_new = exits.entry(entry.clone()).or_default().insert(exit.clone());
                    let waiting = callers.get(&entry).filter(|_| is_new).into_iter().flatten();
                    waiting
                        .map(|(call, caller, outer)| (*call, self.returned(*call, caller, &exit), outer.clone()))
                        .collect()
                }
                _ => self.apply(node, context).map(|context| (node, context, entry)).into_iter().collect(),
            };
            for (from, context, entry) in resumed {
                pending.extend(self.graph.successors[from].iter().map(|&next| (next, context.clone(), entry.clone())));
            }
        }
        Some(())
    }
}
