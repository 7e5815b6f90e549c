//! Adds a stand-in for the productions that others may write.

use std::collections::BTreeSet;
use std::sync::Arc;

use nlgcheck_model::{
    Access, Action, ActionId, Binding, CodePoint, Doubt, Edge, Exception, Exit, FROM_HOST, Flow, Grammar, Language,
    Name, NonterminalId, Op, OpId, Operand, Order, Origin, Pass, Production, ProductionId, RoleId, Site, SiteId, Slot,
    Source, Symbol, Target, Test, Value,
};

use super::{Debtor, Kind, Need};

pub const HOST_MODULE: &str = "<host>";

/// The nonterminals that get a probe.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Probes {
    Open,
    All,
}

struct Builder<'a> {
    original: &'a Language,
    hosted: Language,
    needs: &'a [Need],
    /// A role of the host's own, before all others.
    earlier: RoleId,
    /// The attributes whose absence is tested for. A library's host may write them or not.
    optional: BTreeSet<&'a Name>,
    /// Whether a handler would notice that a host's action throws.
    may_throw: bool,
}

/// The result has one more pass, at the start.
pub(super) fn around(language: &Language, kind: Kind, probes: Probes, needs: &[Need]) -> Language {
    let is_library = kind == Kind::Library;
    let mut builder = Builder {
        original: language,
        hosted: language.clone(),
        needs,
        earlier: RoleId::new(language.roles.len()),
        optional: if is_library { optional_attributes(language) } else { BTreeSet::new() },
        may_throw: is_library && has_handler_around_eval(language, Exception::Other),
    };
    builder.hosted.roles.push(HOST_MODULE.into());
    builder.hosted.passes.insert(0, Pass { order: Order::Postorder, roles: vec![builder.earlier] });
    for (index, nonterminal) in language.grammar.nonterminals.iter().enumerate() {
        let id = NonterminalId::new(index);
        if nonterminal.is_opaque || nonterminal.repeats.is_some() || is_library && id == language.start {
            continue;
        }
        if probes == Probes::All || nonterminal.productions.is_empty() {
            builder.add_probe(id);
        }
        if is_library && !nonterminal.productions.is_empty() && !is_inner_list(&language.grammar, id) {
            builder.add_parent(id);
        }
    }
    if is_library {
        builder.provide();
    }
    builder.hosted
}

/// A list without actions, which the library goes through in a way of its own. It may give each element something first.
fn is_inner_list(grammar: &Grammar, list: NonterminalId) -> bool {
    let mut productions = grammar.nonterminals[list].productions.iter();
    grammar.is_list(list)
        && productions.all(|&id| grammar.productions[id].bindings.is_empty())
        && grammar.productions.iter().any(|user| user.head != list && user.children.contains(&list))
}

fn has_handler_around_eval(language: &Language, exception: Exception) -> bool {
    language.actions.iter().flat_map(|action| action.flows()).any(|flow| {
        let mut evals = flow.0.node_indices().filter(|&op| matches!(flow.0[op], Op::Eval { .. }));
        evals.any(|op| flow.caught_at(op, Default::default()).contains(exception))
    })
}

fn optional_attributes(language: &Language) -> BTreeSet<&Name> {
    let is_any_optional = has_handler_around_eval(language, Exception::MissingAttribute);
    let mut names = BTreeSet::new();
    for flow in language.actions.iter().flat_map(|action| action.flows()) {
        for op in flow.0.node_indices() {
            if let Op::Read { into, .. } = &flow.0[op]
                && (is_any_optional || flow.caught_at(op, Default::default()).contains(Exception::MissingAttribute))
            {
                names.insert(&into.attribute);
            }
        }
    }
    names
}

impl Builder<'_> {
    fn add_production(&mut self, head: NonterminalId, symbols: Vec<Symbol>) -> ProductionId {
        self.hosted.grammar.add(Production::new(head, symbols, HOST_MODULE.into(), 0))
    }

    fn add_probe(&mut self, head: NonterminalId) {
        let text = format!("<{}>", self.original.grammar.nonterminals[head].name);
        let probe = self.add_production(head, vec![Symbol::Keyword(text.into())]);
        for role in (0..self.hosted.roles.len()).map(RoleId::new) {
            let is_due =
                |need: &&Need| need.debtor == Debtor::Production(head) && need.role.unwrap_or(self.earlier) == role;
            let due: Vec<_> = self.needs.iter().filter(is_due).collect();
            self.add_action(probe, role, Slot::HEAD, &due);
        }
    }

    /// The second child keeps a lookup on the root from going on to the first.
    fn add_parent(&mut self, child: NonterminalId) {
        let rest = self.hosted.grammar.nonterminal(&"<rest>".into());
        if self.hosted.grammar.is_undefined(rest) {
            self.add_production(rest, Vec::new());
        }
        let parent = self.add_production(self.original.start, [child, rest].map(Symbol::Nonterminal).into());
        let due: Vec<_> = self.needs.iter().filter(|need| need.debtor == Debtor::Parent(child)).collect();
        self.add_action(parent, self.earlier, Slot::ONLY_CHILD, &due);
    }

    fn provide(&mut self) {
        for need in self.needs.iter().filter(|need| need.debtor == Debtor::Root) {
            self.hosted.root_attributes.insert(need.attribute.clone(), self.value_for(need));
        }
        // A node that nlgcheck cannot place may be one of the host's, with any attribute.
        let read_on_lost_node = |op: &Op| match op {
            Op::Read { target: Target::Unknown, into, .. } => Some(into.attribute.clone()),
            _ => None,
        };
        for action in &mut self.hosted.actions {
            for name in action.ops().filter_map(read_on_lost_node).collect::<Vec<_>>() {
                Arc::make_mut(action).unseen_writes.names.push(name);
            }
        }
        let is_undeclared = |op: &Op| matches!(op, Op::Endemic { is_declared: false, .. });
        for action in self.hosted.actions.iter_mut().filter(|action| action.ops().any(is_undeclared)) {
            let Action { guard, body, .. } = Arc::make_mut(action);
            for op in guard.iter_mut().chain([body]).flat_map(|flow| flow.0.node_weights_mut()) {
                if let Op::Endemic { is_declared, .. } = op {
                    *is_declared = true;
                }
            }
        }
    }

    /// A real class tells more, as of an enum's constants, but only if all readers agree on it.
    fn value_for(&self, need: &Need) -> Value {
        let asks_class = |op: &Op| matches!(op, Op::Test { register, test: Test::InstanceOf(_), .. } if register.attribute == need.attribute);
        let is_tested = self.original.actions.iter().flat_map(|action| action.ops()).any(asks_class);
        let only = need.read_as.first().filter(|_| need.read_as.len() == 1 && !is_tested);
        Value::Instance(only.cloned().unwrap_or_else(|| FROM_HOST.into()))
    }

    fn add_action(&mut self, production: ProductionId, role: RoleId, slot: Slot, due: &[&Need]) {
        let id = ActionId::new(self.hosted.actions.len());
        let class = format!("{HOST_MODULE}{}", id.index()).into();
        let role_name = self.hosted.roles[role].clone();
        let mut action = Action { class, module: HOST_MODULE.into(), role: role_name, ..Action::default() };
        let mut last = action.body.entry();
        if self.may_throw && role != self.earlier {
            action.body.append(last, Edge::Next, Op::Exit(Exit::Throw(Exception::Other)));
        }
        for name in &self.optional {
            let written = write(&mut action, last, slot, name, Value::Instance(FROM_HOST.into()));
            last = join(&mut action.body, [last, written]);
        }
        for need in due {
            last = write(&mut action, last, slot, &need.attribute, self.value_for(need));
        }
        action.body.append(last, Edge::Next, Op::Exit(Exit::Return));
        self.hosted.actions.push(Arc::new(action));
        self.hosted.grammar.productions[production].bindings.push(Binding { role, slot: Slot::HEAD, action: id });
    }
}

fn write(action: &mut Action, after: OpId, slot: Slot, attribute: &Name, value: Value) -> OpId {
    let site = SiteId::new(action.sites.len());
    let at = CodePoint { file: HOST_MODULE.into(), ..CodePoint::default() };
    action.sites.push(Site { access: Access::Write, name: Some(attribute.clone()), at, ..Site::default() });
    let origin = Origin::Sources(Source::Doubt(Doubt::Host).into());
    let op = Op::Write { slot, attribute: attribute.clone(), value: Operand::Value(value), origin, site };
    let written = action.body.append(after, Edge::Next, op);
    action.body.append(written, Edge::Next, Op::Branch)
}

fn join(flow: &mut Flow, [one, other]: [OpId; 2]) -> OpId {
    let joined = flow.append(one, Edge::Next, Op::Branch);
    flow.0.add_edge(other, joined, Edge::Next);
    joined
}
