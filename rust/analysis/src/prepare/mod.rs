//! Everything about a language that can be worked out before solving.

pub mod atoms;
pub mod attributes;
pub mod distinctions;
pub mod guests;
pub mod loops;
pub mod routine;
pub mod screen;
mod tokens;
mod written;

use nlgcheck_model::{
    Action, ActionId, Exception, Exceptions, Flow, Language, NonterminalId, Op, Order, Production, ProductionId, Ranks,
    Reach, RoleId, Scope, Slot, Target, Turn,
};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, DfsPostOrder, IntoNeighbors, Reversed, Visitable, Walker};
use rayon::prelude::*;

use self::attributes::{AttributeId, Attributes};
use self::guests::{GuestPlan, Guests};
use self::routine::{Kind, Read, Resolver, Routine};
use self::tokens::Tokens;

pub struct Prepared<'a> {
    pub language: &'a Language,
    pub attributes: Attributes,
    /// By action: its guard and its body.
    pub routines: Vec<(Option<Routine>, Routine)>,
    /// By production.
    pub accesses: Vec<Accesses>,
    pub passes: Vec<PassPlan>,
    pub guests: Guests,
    /// By nonterminal: the productions that derive some text.
    pub productions: Vec<Vec<ProductionId>>,
    /// By nonterminal: children come before their parents, as far as recursion allows.
    pub ranks: Vec<u32>,
    /// What unseen code may write anywhere in the tree; `None` stands for anything.
    pub exposed_everywhere: Vec<Option<AttributeId>>,
}

/// What all the actions of a production read and write on its nodes, sorted.
#[derive(Default)]
pub struct Accesses {
    pub reads: Vec<(Slot, AttributeId)>,
    pub writes: Vec<(Slot, AttributeId)>,
}

pub struct PassPlan {
    /// By production.
    pub schedules: Vec<Schedule>,
    /// By nonterminal: whether a visit can run any action.
    pub is_active: Vec<bool>,
    /// By nonterminal: the attributes that its actions touch on the node itself.
    pub touched: Vec<Vec<AttributeId>>,
    /// By attribute: whether some action of the pass may write it.
    pub may_write: Vec<bool>,
    /// The exceptions, other than faults, that some action catches from an `eval`.
    pub caught_somewhere: Exceptions,
    pub evaluates_unseen: bool,
    pub guests: GuestPlan,
}

#[derive(Default)]
pub struct Schedule {
    /// In a manual pass, the head's actions. If one of them runs, `stages` are skipped.
    pub manual: Vec<Contest>,
    pub stages: Vec<Stage>,
}

pub enum Stage {
    Act(Contest),
    Descend(Slot),
}

/// The variants at one position, in ranks.
pub struct Contest {
    pub role: RoleId,
    pub ranks: Ranks,
}

impl<'a> Prepared<'a> {
    pub fn new(language: &'a Language) -> Self {
        Self::with(language, false)
    }

    /// For a solution that tells which classes an attribute can hold.
    pub fn keeping_classes(language: &'a Language) -> Self {
        Self::with(language, true)
    }

    fn with(language: &'a Language, keeps_classes: bool) -> Self {
        let grammar = &language.grammar;
        let tokens = Tokens::new(language);
        let attributes = Attributes::new(language, &tokens, keeps_classes);
        let routines_of = |(index, action): (usize, &std::sync::Arc<Action>)| {
            let resolver =
                Resolver { language, attributes: &attributes, tokens: &tokens, action: ActionId::new(index) };
            (action.guard.as_ref().map(|guard| Routine::new(guard, resolver)), Routine::new(&action.body, resolver))
        };
        let routines: Vec<_> = language.actions.par_iter().enumerate().with_min_len(64).map(routines_of).collect();

        let smallest = grammar.smallest_trees();
        let derives_text = |id: &ProductionId| smallest[id.index()].is_some();
        let productions = grammar
            .nonterminals
            .iter()
            .map(|own| own.productions.iter().copied().filter(derives_text).collect())
            .collect();
        let mut uses = DiGraph::<(), ()>::new();
        for _ in &grammar.nonterminals {
            uses.add_node(());
        }
        for production in &grammar.productions {
            uses.extend_with_edges(production.children.iter().map(|child| (vertex(production.head), vertex(*child))));
        }
        let mut ranks = vec![0; grammar.nonterminals.len()];
        DfsPostOrder::new(&uses, vertex(language.start))
            .iter(&uses)
            .zip(0..)
            .for_each(|(node, rank)| ranks[node.index()] = rank);

        let exposed_everywhere = language.actions.iter().flat_map(|action| action.ops()).filter_map(|op| match op {
            Op::Expose { scope: Scope::WholeTree, attribute, .. } => {
                Some(attribute.as_ref().map(|name| attributes.id(name)))
            }
            _ => None,
        });
        let exposed_everywhere = exposed_everywhere.collect();
        let (guests, plans) = Guests::plan(language, &attributes, &routines, &uses);
        let passes = plans
            .into_iter()
            .enumerate()
            .map(|(pass, plan)| PassPlan::new(language, pass, &attributes, &uses, &guests, plan))
            .collect();
        let accesses = grammar.productions.iter().map(|production| Accesses::of(production, &routines)).collect();
        Self { language, attributes, routines, accesses, passes, guests, productions, ranks, exposed_everywhere }
    }

    /// Whether an action with a guard makes a cast that some value of the attribute would fail.
    pub fn has_guarded_cast(&self) -> bool {
        let guarded = self.routines.iter().filter(|(guard, _)| guard.is_some());
        let mut steps = guarded.flat_map(|(_, body)| &body.steps);
        steps.any(|step| matches!(&step.kind, Kind::Cast(cast) if cast.masks.fails != 0))
    }
}

impl Accesses {
    fn of(production: &Production, routines: &[(Option<Routine>, Routine)]) -> Self {
        let mut accesses = Self::default();
        for (guard, body) in production.bindings.iter().map(|binding| &routines[binding.action.index()]) {
            for step in guard.iter().chain([body]).flat_map(|routine| &routine.steps) {
                match step.kind {
                    Kind::Read(Read { target: Target::Node(slot, _), register, .. }) => {
                        accesses.reads.push((slot, register.1))
                    }
                    Kind::Write { slot, attribute, .. } => accesses.writes.push((slot, attribute)),
                    _ => {}
                }
            }
        }
        for list in [&mut accesses.reads, &mut accesses.writes] {
            list.sort_unstable();
            list.dedup();
            list.shrink_to_fit();
        }
        accesses
    }
}

fn vertex(nonterminal: NonterminalId) -> NodeIndex {
    NodeIndex::new(nonterminal.index())
}

/// By nonterminal: whether `graph` leads there from one of `starts`.
fn reachable<G>(graph: G, starts: Vec<NonterminalId>, count: usize) -> Vec<bool>
where
    G: IntoNeighbors<NodeId = NodeIndex> + Visitable,
{
    let mut search = Dfs::empty(graph);
    search.stack.extend(starts.into_iter().map(vertex));
    let mut is_reached = vec![false; count];
    search.iter(graph).for_each(|node| is_reached[node.index()] = true);
    is_reached
}

impl PassPlan {
    fn new(
        language: &Language,
        pass: usize,
        attributes: &Attributes,
        uses: &DiGraph<(), ()>,
        guests: &Guests,
        plan: GuestPlan,
    ) -> Self {
        let grammar = &language.grammar;
        let mut touched = vec![guests.reads.clone(); grammar.nonterminals.len()];
        let mut evaluates_unseen = false;
        let (mut with_actions, mut flows) = (Vec::new(), Vec::new());
        for (production, binding) in
            language.bindings().filter(|bound| language.passes[pass].roles.contains(&bound.1.role))
        {
            let (head, action) = (grammar.productions[production].head, &language.actions[binding.action]);
            with_actions.push(head);
            evaluates_unseen |= action.evaluates_unseen;
            flows.extend(action.flows());
            touched[head.index()].extend(action.ops().filter_map(|op| match op {
                Op::Read { target: Target::Node(Slot::HEAD, Reach::Itself | Reach::Own), into, .. } => {
                    Some(attributes.id(&into.attribute))
                }
                Op::Write { slot: Slot::HEAD, attribute, .. } => Some(attributes.id(attribute)),
                _ => None,
            }));
        }
        for attributes in &mut touched {
            attributes.sort_unstable();
            attributes.dedup();
        }
        let is_active = reachable(Reversed(uses), with_actions, grammar.nonterminals.len());
        let schedules = grammar.production_ids().map(|production| Schedule::new(language, pass, production)).collect();
        let caught_somewhere = caught_from_evals(&flows);
        let may_write = may_write(&flows, attributes);
        Self { schedules, is_active, touched, may_write, caught_somewhere, evaluates_unseen, guests: plan }
    }
}

fn may_write(flows: &[&Flow], attributes: &Attributes) -> Vec<bool> {
    let mut is_written = vec![false; attributes.list.len()];
    for op in flows.iter().flat_map(|flow| flow.ops()) {
        match op {
            Op::Write { attribute, .. } => is_written[attributes.id(attribute).index()] = true,
            Op::Expose { .. } => is_written.fill(true),
            _ => {}
        }
    }
    is_written
}

/// A handler that only throws another exception counts once that one is caught, so this takes several rounds.
fn caught_from_evals(flows: &[&Flow]) -> Exceptions {
    let mut caught = Exceptions::default();
    loop {
        let before = caught;
        for flow in flows {
            let evals = flow.0.node_indices().filter(|&op| matches!(flow.0[op], Op::Eval { .. }));
            caught = evals.fold(caught, |caught, eval| flow.caught_at(eval, caught));
            caught.remove(Exception::MissingAttribute);
            caught.remove(Exception::BadCast);
        }
        if caught == before {
            return caught;
        }
    }
}

impl Schedule {
    fn new(language: &Language, pass: usize, production: ProductionId) -> Self {
        let pass = &language.passes[pass];
        let contests = |slot: Slot| {
            let contests =
                pass.roles.iter().map(move |&role| Contest { role, ranks: language.variants(production, role, slot) });
            contests.filter(|contest| !contest.ranks.is_empty())
        };
        let mut schedule = Self::default();
        for turn in pass.order.turns(&language.grammar.productions[production]) {
            match turn {
                Turn::Act(slot) => schedule.stages.extend(contests(slot).map(Stage::Act)),
                Turn::Descend(slot) => schedule.stages.push(Stage::Descend(slot)),
            }
        }
        schedule.manual.extend(contests(Slot::HEAD).filter(|_| pass.order == Order::Manual));
        schedule.stages.shrink_to_fit();
        schedule.manual.shrink_to_fit();
        schedule
    }
}
