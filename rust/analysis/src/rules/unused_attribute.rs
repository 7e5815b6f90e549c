use nlgcheck_model::{Op, Scope, Slot};
use rustc_hash::FxHashSet;

use super::{Finding, Inspection, Rule, Severity};
use crate::explain::nearest;

pub static RULE: Rule = Rule {
    name: "unused-attribute",
    severity: Severity::Note,
    denies_proof: false,
    summary: "An attribute is written, and never read in this language.",
    explanation: r"
It may be misspelt, left over, or meant for modules of another language. Attributes of the start symbol are exempt,
since the host program may read them, and so are those of nodes that unseen code can list or get hold of.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let (language, grammar) = (inspection.language, &inspection.language.grammar);
    let mut read = FxHashSet::default();
    let mut exempt = FxHashSet::from_iter([language.start]);
    for (production, binding) in language.bindings() {
        let (production, action) = (&grammar.productions[production], &language.actions[binding.action]);
        if action.lists_attributes {
            exempt.extend(production.children.iter().chain([&production.head]));
        }
        for op in action.ops() {
            match op {
                Op::Read { into, .. } => {
                    read.insert(&into.attribute);
                }
                Op::Expose { scope: Scope::Subtree(Slot::HEAD), attribute: None, .. } => {
                    exempt.extend(production.children.iter().chain([&production.head]))
                }
                Op::Expose { scope: Scope::Subtree(slot), attribute: None, .. } if !slot.is_guest() => {
                    exempt.insert(production.nonterminal_at(*slot));
                }
                _ => {}
            }
        }
    }
    let unread = inspection.operations(|action, op| match op {
        Op::Write { slot, attribute, .. } if !read.contains(attribute) && !slot.is_guest() => {
            let mut nodes =
                inspection.uses[action.index()].iter().map(|used| grammar.productions[used.0].nonterminal_at(*slot));
            (!nodes.any(|node| exempt.contains(&node))).then_some(attribute)
        }
        _ => None,
    });
    let describe = |(action, site, attribute): (_, _, &nlgcheck_model::Name)| {
        let mut finding =
            inspection.finding(&RULE, (action, site), format!("`{attribute}` is never read"), "written here".into());
        finding.help.extend(nearest(attribute, read.iter().copied()).map(|near| format!("did you mean `{near}`?")));
        finding.cause = vec![finding.primary.anchor.clone()];
        finding
    };
    unread.into_iter().map(describe).collect()
}
