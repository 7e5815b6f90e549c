//! Requires that each sequence of reads, writes and evals that the JVM performed is a way through the action's flow.
//! A verdict can be right by luck where a path was dropped, but then a trace has no way.

use std::collections::BTreeSet;

use nlgcheck_model::{Edge, Exception, Exit, Flow, Language, Op, OpId, Reach, Slot, Target};

/// The lines of `traces`, as `Trace.java` writes them, that no flow of their action allows.
pub fn forbidden<'t>(language: &Language, traces: &'t str) -> Vec<&'t str> {
    let is_allowed = |trace: &str| {
        let fields: Vec<_> = trace.split('\t').collect();
        let [class, part, accesses @ .., ending] = &fields[..] else { return false };
        let accesses: Vec<_> = accesses.iter().map(|field| Access::parse(field)).collect();
        language.actions.iter().filter(|action| *action.class == **class).any(|action| match (*part, &action.guard) {
            ("guard", None) => accesses.is_empty() && *ending == "return",
            ("guard", Some(guard)) => allows(guard, &accesses, ending),
            _ => allows(&action.body, &accesses, ending),
        })
    };
    traces.lines().filter(|trace| !is_allowed(trace)).collect()
}

struct Access<'t> {
    kind: &'t str,
    /// `None` for a node of another production.
    slot: Option<Slot>,
    attribute: &'t str,
}

impl<'t> Access<'t> {
    fn parse(field: &'t str) -> Self {
        let mut words = field.splitn(3, ' ');
        let mut next = || words.next().unwrap_or_default();
        Self { kind: next(), slot: next().parse().ok().map(Slot), attribute: next() }
    }

    fn is_at(&self, slot: Slot) -> bool {
        slot.is_guest() || self.slot == Some(slot)
    }

    fn is_done_by(&self, op: &Op) -> bool {
        match (self.kind, op) {
            ("found" | "missed", Op::Read { target, into, .. }) => {
                let is_elsewhere = matches!(target, Target::Node(slot, Reach::Itself) if !self.is_at(*slot));
                *into.attribute == *self.attribute && !is_elsewhere
            }
            ("write", Op::Write { slot, attribute, .. }) => **attribute == *self.attribute && self.is_at(*slot),
            ("eval", Op::Eval { slot, .. }) => self.is_at(*slot),
            _ => false,
        }
    }

    fn can_leave_by(&self, edge: Edge) -> bool {
        match self.kind {
            "missed" => edge == Edge::Thrown(Exception::MissingAttribute),
            "eval" => true,
            _ => edge == Edge::Next,
        }
    }
}

fn allows(flow: &Flow, accesses: &[Access], ending: &str) -> bool {
    let mut next = with_silent_steps(flow, vec![flow.entry()]);
    for access in accesses {
        if next.iter().any(|&op| gives_up(&flow.0[op])) {
            return true;
        }
        let doers: Vec<_> = next.into_iter().filter(|&op| access.is_done_by(&flow.0[op])).collect();
        if doers.is_empty() {
            return false;
        }
        let edges = doers.iter().flat_map(|&op| flow.edges(op)).filter(|(edge, _)| access.can_leave_by(*edge));
        let repeated = doers.iter().copied().filter(|&op| reads_elements(&flow.0[op]));
        next = with_silent_steps(flow, edges.map(|(_, to)| to).chain(repeated).collect());
    }
    // An exception that no handler of the action catches needs no edge.
    let exit = Op::Exit(if ending == "return" { Exit::Return } else { Exit::Reject });
    ending == "throw" || next.iter().any(|&op| flow.0[op] == exit || gives_up(&flow.0[op]))
}

/// `pending`, and the operations that can follow them before the tree is touched.
fn with_silent_steps(flow: &Flow, mut pending: Vec<OpId>) -> BTreeSet<OpId> {
    let mut reached = BTreeSet::new();
    while let Some(op) = pending.pop() {
        if reached.insert(op) && may_be_silent(flow, &flow.0[op]) {
            pending.extend(flow.edges(op).map(|(_, to)| to));
        }
    }
    reached
}

/// A list may be empty. And where Java goes through the values that it has collected, the flow reads them again.
fn may_be_silent(flow: &Flow, op: &Op) -> bool {
    match op {
        Op::Read { site, .. } => flow.ops().any(|other| reads_elements(other) && other.site() == Some(*site)),
        other => !matches!(other, Op::Write { .. } | Op::Eval { .. }),
    }
}

fn reads_elements(op: &Op) -> bool {
    matches!(op, Op::Read { target: Target::Node(_, Reach::Elements), .. })
}

/// From here on the flow claims nothing, and the user is told so.
fn gives_up(op: &Op) -> bool {
    matches!(op, Op::Unanalysed { .. })
}

#[cfg(test)]
mod tests {
    use nlgcheck_model::{Constant, Operand, Origin, SiteId, Value};

    use super::*;

    /// It writes `a`, or with `may_skip` perhaps not.
    fn flow(may_skip: bool) -> Flow {
        let mut flow = Flow::default();
        let (value, origin) = (Operand::Value(Value::Constant(Constant::Null)), Origin::default());
        let write =
            flow.0.add_node(Op::Write { slot: Slot::HEAD, attribute: "a".into(), value, origin, site: SiteId::new(0) });
        let (entry, end) = (flow.entry(), flow.0.add_node(Op::Exit(Exit::Return)));
        flow.0.add_edge(entry, write, Edge::Next);
        flow.0.add_edge(write, end, Edge::Next);
        if may_skip {
            flow.0.add_edge(entry, end, Edge::Next);
        }
        flow
    }

    #[test]
    fn a_dropped_path_leaves_a_trace_without_a_way() {
        let (writes, skips) = ([Access::parse("write 0 a")], []);
        assert!(allows(&flow(true), &writes, "return") && allows(&flow(true), &skips, "return"));
        assert!(allows(&flow(false), &writes, "return") && !allows(&flow(false), &skips, "return"));
        assert!(!allows(&flow(true), &[Access::parse("write 1 a")], "return"));
    }
}
