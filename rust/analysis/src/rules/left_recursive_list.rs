use nlgcheck_model::{Op, Reach, Target};

use super::{Finding, Inspection, Rule, Severity};

pub static RULE: Rule = Rule {
    name: "left-recursive-list",
    severity: Severity::Note,
    denies_proof: false,
    summary: "`collectFrom` goes over a left-recursive list.",
    explanation: r"
Public code shows `collectFrom` only on lists that recur on the right, such as `Items <-- Item Items`. nlgcheck assumes
that it collects the elements of `Items <-- Items Item` too. Run one program to see that it does.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let grammar = &inspection.language.grammar;
    let lists = inspection.operations(|action, op| {
        let Op::Read { target: Target::Node(slot, Reach::Elements), .. } = op else { return None };
        let used = inspection.uses[action.index()].iter().filter(|_| !slot.is_guest());
        used.map(|used| grammar.productions[used.0].nonterminal_at(*slot)).find(|&list| {
            let mut bodies = grammar.nonterminals[list].productions.iter().map(|&id| &grammar.productions[id].children);
            bodies.any(|children| children.len() > 1 && children[0] == list)
        })
    });
    let describe = |(action, site, list): (_, _, nlgcheck_model::NonterminalId)| {
        let message = format!(
            "`{}` is left-recursive, and `collectFrom` is known to work only on right-recursive lists",
            grammar.nonterminals[list].name
        );
        inspection.finding(&RULE, (action, site), message, "assumed to collect every element".into())
    };
    lists.into_iter().map(describe).collect()
}
