use nlgcheck_model::{ActionId, Flow, Name, NonterminalId, Op, OpId, Operand, ProductionId, RoleId, SiteId, Slot};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;

use super::{Finding, Inspection, Rule, Severity};
use crate::prepare::routine::read_before;

pub static RULE: Rule = Rule {
    name: "redundant-copy",
    severity: Severity::Note,
    denies_proof: false,
    summary: "Lookup through the only child gives the same as this copy.",
    explanation: r"
A node that lacks an attribute and has exactly one nonterminal child asks that child. So this line can go:

```
Expr <-- Term;            term: .{ $term.value = $term[1].value; }.
```

The rule is silent if anything else writes the attribute on that node, or may change the child's afterwards, and
in an action that evaluates.
",
    check,
};

struct Write {
    production: ProductionId,
    node: NonterminalId,
    slot: Slot,
    role: RoleId,
    at: (ActionId, SiteId),
}

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let (language, grammar) = (inspection.language, &inspection.language.grammar);
    let mut writes = FxHashMap::<&Name, Vec<Write>>::default();
    for (production, binding) in language.bindings() {
        for op in language.actions[binding.action].ops() {
            if let Op::Write { slot, attribute, site, .. } = op
                && !slot.is_guest()
            {
                let node = grammar.productions[production].nonterminal_at(*slot);
                writes.entry(attribute).or_default().push(Write {
                    production,
                    node,
                    slot: *slot,
                    role: binding.role,
                    at: (binding.action, *site),
                });
            }
        }
    }
    let last_role: FxHashMap<_, _> =
        writes.iter().map(|(&name, writes)| (name, writes.iter().map(|write| write.role).max())).collect();
    let mut on_node = FxHashMap::<_, Vec<&Write>>::default();
    writes.iter().for_each(|(&name, writes)| {
        writes.iter().for_each(|write| on_node.entry((name, write.node)).or_default().push(write))
    });

    let copies = inspection.operations(|action, op| {
        let Op::Write { slot: Slot::HEAD, attribute, value: Operand::Register(source), site, .. } = op else {
            return None;
        };
        let is_alone = |&(id, role): &(ProductionId, RoleId)| {
            let production = &grammar.productions[id];
            let interferes =
                |other: &&Write| other.at != (action, *site) && (other.slot != Slot::HEAD || other.production == id);
            production.children.len() == 1
                && last_role[attribute] == Some(role)
                && !on_node[&(attribute, production.head)].iter().any(interferes)
        };
        let is_redundant = source.attribute == *attribute
            && inspection.uses[action.index()].iter().all(is_alone)
            && is_final_copy(&language.actions[action].body, *site);
        is_redundant.then_some(attribute)
    });
    let describe = |(action, site, attribute)| {
        inspection.finding(
            &RULE,
            (action, site),
            format!("this copy of `{attribute}` is redundant"),
            "a read here would ask the only child".into(),
        )
    };
    copies.into_iter().map(describe).collect()
}

/// Whether the write takes its value straight from the child, which the action then leaves alone.
fn is_final_copy(flow: &Flow, site: SiteId) -> bool {
    let changes_child = |op: OpId| matches!(flow.0[op], Op::Write { slot: Slot::ONLY_CHILD, .. } | Op::Expose { .. });
    let mut copies =
        flow.0.node_indices().filter(|&op| matches!(flow.0[op], Op::Write { site: own, .. } if own == site)).peekable();
    // The copy's own line may be the one that evaluates.
    !flow.ops().any(|op| matches!(op, Op::Eval { .. }))
        && copies.peek().is_some()
        && copies.all(|op| {
            read_before(flow, op) == Some(Slot::ONLY_CHILD) && !Dfs::new(&flow.0, op).iter(&flow.0).any(changes_child)
        })
}
