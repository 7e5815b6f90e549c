//! What each write can store, in any state. A copy stores what its source can be given, less what tests and casts rule out.

use nlgcheck_model::{CastKind, Edge, Language, Op, Slot};

use super::atoms::Mask;
use super::attributes::{AttributeId, Attributes};
use super::routine::{Kind, Location, Routine, Source};

pub type Write = (Slot, AttributeId, Mask);

/// By action.
pub fn writes_by_action(
    language: &Language,
    attributes: &Attributes,
    routines: &[(Option<Routine>, Routine)],
) -> Vec<Vec<Write>> {
    let has_unseen_code = language.grammar.nonterminals.iter().any(|nonterminal| nonterminal.is_opaque)
        || language.actions.iter().flat_map(|action| action.ops()).any(|op| matches!(op, Op::Expose { .. }));
    let at_first = |index| if has_unseen_code { attributes.all_values(AttributeId::new(index)) } else { 0 };
    let mut given: Vec<_> = (0..attributes.list.len()).map(at_first).collect();
    for (name, value) in &language.root_attributes {
        given[attributes.id(name).index()] |= attributes.atoms(attributes.id(name)).values[value];
    }
    loop {
        let of_action = |(guard, body): &(Option<Routine>, Routine)| {
            guard.iter().chain([body]).flat_map(|routine| writes_of(routine, &given)).collect::<Vec<_>>()
        };
        let writes: Vec<_> = routines.iter().map(of_action).collect();
        let before = given.clone();
        writes.iter().flatten().for_each(|(_, attribute, values)| given[attribute.index()] |= values);
        if given == before {
            return writes;
        }
    }
}

/// `given` holds the values of each attribute that are known so far.
fn writes_of(routine: &Routine, given: &[Mask]) -> Vec<Write> {
    let has_copy = routine.steps.iter().any(|step| matches!(step.kind, Kind::Write { value: Source::Register(_), .. }));
    let mut writes = Vec::new();
    for (index, step) in routine.steps.iter().enumerate() {
        match &step.kind {
            Kind::Write { slot, attribute, value: Source::Value(values) } => writes.push((*slot, *attribute, **values)),
            Kind::Read(read) if has_copy => {
                let held = held_after(routine, index, read.register, given[read.register.1.index()]);
                for (step, values) in routine.steps.iter().zip(held) {
                    if let Kind::Write { slot, attribute, value: Source::Register(register) } = step.kind
                        && register == read.register
                    {
                        writes.push((slot, attribute, values));
                    }
                }
            }
            _ => {}
        }
    }
    writes
}

/// By step: what is left in `register` of the `values` that the step `read` has put there.
fn held_after(routine: &Routine, read: usize, register: Location, values: Mask) -> Vec<Mask> {
    let mut held = vec![0; routine.steps.len()];
    let mut pending = vec![(read, values)];
    while let Some((index, values)) = pending.pop() {
        let step = &routine.steps[index];
        for &(edge, next) in &step.edges {
            let left = match (&step.kind, edge) {
                (Kind::Read(other), Edge::Next) if other.register == register && index != read => 0,
                (Kind::Test { register: own, masks }, Edge::Assume(holds)) if *own == register => {
                    values & if holds { masks.may_hold } else { masks.may_fail }
                }
                (Kind::Cast(cast), Edge::Next) if cast.register == register && cast.kind == CastKind::Checked => {
                    cast.masks.after_passing(values & !cast.masks.fails)
                }
                _ => values,
            };
            if left & !held[next as usize] != 0 {
                held[next as usize] |= left;
                pending.push((next as usize, left));
            }
        }
    }
    held
}
