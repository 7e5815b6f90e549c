//! A model as text, without whatever depends on how its classes were generated.

use nlgcheck_model::{Flow, Language};
use nlgcheck_report::dot::label;

pub fn language(language: &Language) -> String {
    let mut out = format!("language {}\n", language.name);
    for pass in &language.passes {
        let roles: Vec<_> = pass.roles.iter().map(|&role| &*language.roles[role]).collect();
        out += &format!("{:?} {}\n", pass.order, roles.join(" : "));
    }
    out.extend(language.endemics.iter().map(|(name, value)| format!("endemic {name}: {value}\n")));
    for id in language.grammar.production_ids() {
        let production = &language.grammar.productions[id];
        out += &format!("{} in {}\n", language.grammar.describe(id), production.module);
        for binding in &production.bindings {
            let action = &language.actions[binding.action];
            out += &format!(
                "  {} at ${} from {}, priority {}\n",
                language.roles[binding.role], binding.slot.0, action.class, action.priority
            );
            out.extend(action.guard.iter().map(|guard| flow("guard", guard)));
            out += &flow("body", &action.body);
        }
    }
    out
}

fn flow(name: &str, flow: &Flow) -> String {
    let line = |op| {
        let edges: String = flow.edges(op).map(|(edge, to)| format!(" [{edge:?} {}]", to.index())).collect();
        let site = flow.0[op].site().map(|site| format!(" #{}", site.index())).unwrap_or_default();
        format!("    {name} {}: {}{site}{edges}\n", op.index(), label(&flow.0[op]))
    };
    flow.0.node_indices().map(line).collect()
}
