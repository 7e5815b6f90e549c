//! The paper's algorithms, written from its text and run on our model, to compare with.

mod graph;
mod visit;

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use nlgcheck_model::{Language, Op, Operand, Pass, Production, Reach, Slot, Target};

pub use self::graph::Access;
use self::graph::Graph;
use self::visit::{Visit, is_assignable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Plain,
    GraphDeduplication,
    BothOptimisations,
    AppendixPostorder,
}

impl Algorithm {
    pub const ALL: [Self; 4] =
        [Self::Plain, Self::GraphDeduplication, Self::BothOptimisations, Self::AppendixPostorder];

    /// The accesses with a violation, each role taken alone; `None` if time or memory runs out.
    pub fn violations(self, language: &Language, limit: Duration) -> Option<BTreeSet<Access>> {
        let deadline = Instant::now() + limit;
        let mut violations = BTreeSet::new();
        for pass in &language.passes {
            if self == Self::AppendixPostorder {
                violations.extend(
                    language
                        .grammar
                        .productions
                        .iter()
                        .flat_map(|production| unmet_requirements(language, pass, production)),
                );
                continue;
            }
            let graph = Graph::new(language, pass, self != Self::Plain);
            let mut visit = Visit::new(language, &graph, deadline);
            if self == Self::BothOptimisations {
                visit.by_cached_paths(language.start)
            } else {
                visit.by_stacks(language.start)
            }?;
            violations.extend(visit.violations);
        }
        Some(violations)
    }
}

/// The appendix's check: each production of a child must mention, on its head, what the parent reads.
fn unmet_requirements(language: &Language, pass: &Pass, production: &Production) -> Vec<Access> {
    let bodies = |production: &Production| {
        let bindings = production.bindings.iter().filter(|binding| pass.roles.contains(&binding.role));
        bindings
            .flat_map(|binding| language.actions[binding.action].body.ops().map(|op| (binding.action, op)))
            .collect::<Vec<_>>()
    };
    let own = bodies(production);
    let unmet = own.iter().filter_map(|&(action, op)| {
        let Op::Read { target: Target::Node(slot @ Slot(1..), Reach::Itself), into, site } = op else { return None };
        let required = own.iter().find_map(|other| match other {
            (same, Op::Cast { to, site: cast, .. }) if (*same, cast) == (action, site) => Some(to),
            _ => None,
        });
        let provides = |(_, op): &(_, &Op)| match op {
            Op::Write { slot: Slot::HEAD, attribute, value, .. } if *attribute == into.attribute => {
                match (value, required) {
                    (Operand::Value(value), Some(to)) => {
                        is_assignable(&language.types, &value.class().unwrap_or("null").into(), to)
                    }
                    _ => true,
                }
            }
            _ => false,
        };
        let mut providers = language.grammar.nonterminals[production.nonterminal_at(*slot)].productions.iter();
        (!providers.all(|&id| bodies(&language.grammar.productions[id]).iter().any(provides)))
            .then_some((action, *site))
    });
    unmet.collect()
}
