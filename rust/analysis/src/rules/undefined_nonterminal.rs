use std::collections::BTreeMap;

use nlgcheck_model::NonterminalId;

use super::{Finding, Inspection, Rule, Severity};
use crate::Anchor;
use crate::explain::nearest;

pub static RULE: Rule = Rule {
    name: "undefined-nonterminal",
    severity: Severity::Warning,
    denies_proof: true,
    summary: "A nonterminal is used, but no production derives it.",
    explanation: r"
No program can use the productions that need it, so their actions go unchecked. The same holds for a nonterminal whose
productions all lead back to itself.

Import the slice that defines it, or `rename` it to a nonterminal that the language has. To check a sublanguage that
has no `Program`, name its start symbol. If a host is to supply the nonterminal, check the bundle as a library.
",
    check,
};

fn check(inspection: &mut Inspection) -> Vec<Finding> {
    let (language, grammar) = (inspection.language, &inspection.language.grammar);
    let mut uses = BTreeMap::<_, Vec<_>>::from([(
        language.start,
        vec![Anchor::Unit(language.name.clone()).says("this language starts from it")],
    )]);
    for production in grammar.production_ids() {
        for (index, &child) in grammar.productions[production].children.iter().enumerate() {
            if inspection.solver.prepared.productions[child.index()].is_empty() {
                uses.entry(child).or_default().push(Anchor::Child(production, index).says("used here"));
            }
        }
    }
    uses.retain(|&used, _| {
        inspection.solver.prepared.productions[used.index()].is_empty() && !grammar.nonterminals[used].is_opaque
    });
    // Where one is undefined, those that derive nothing for want of it are no news.
    let has_undefined = uses.keys().any(|&used| grammar.is_undefined(used));
    uses.retain(|&used, _| {
        if has_undefined { grammar.is_undefined(used) } else { grammar.is_list(used) || used == language.start }
    });

    let describe = |(used, mut remarks): (NonterminalId, Vec<_>)| {
        let name = &grammar.nonterminals[used].name;
        let message = if has_undefined {
            format!("`{name}` is used, but no production derives it")
        } else {
            format!("`{name}` derives no text: all its productions recur")
        };
        let mut finding = Finding::new(&RULE, message, remarks.remove(0), name.to_string());
        let defined =
            grammar.nonterminals.iter().filter(|other| !other.productions.is_empty()).map(|other| &other.name);
        finding
            .help
            .extend(nearest(name, defined).filter(|_| has_undefined).map(|near| format!("did you mean `{near}`?")));
        if has_undefined {
            finding.help.push(format!(
                "if a host is to supply it, check this as a library, in the `libraries` setting (--library {})",
                language.name
            ));
        }
        finding.related = remarks;
        finding
    };
    uses.into_iter().map(describe).collect()
}
