//! Nodes from outside the production: storing them, and fetching them as guests.

use std::sync::Arc;

use nlgcheck_java::{Machine, Outcomes, Path, Value};
use nlgcheck_model::{Descendants, Doubt, Edge, Height, Op, Register, SiteId, Slot, Source, Whence};

use super::ActionHost;
use super::parts::{Anchor, Node, Owner, Part, Route};

/// Paths note the fetched children of a slot under names that begin with this.
pub fn children_prefix(slot: Slot) -> String {
    format!("{}/", slot.0)
}

impl ActionHost {
    /// Also returns the first register of the guests.
    pub(super) fn fetch_from(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        from: Whence,
        site: Option<SiteId>,
    ) -> (Outcomes, u8) {
        let into = machine.fresh_registers(path, from.guest_count());
        let site = site.unwrap_or_else(|| machine.call_site(path));
        (machine.assume(path, Op::Fetch { from, into, site }), into)
    }

    /// For nodes without which the Java throws.
    fn fetch_surely(&self, machine: &mut Machine, path: &mut Path, from: Whence) -> u8 {
        let may_lack = matches!(from, Whence::Below(_, Descendants::Child(_)));
        let (outcomes, register) = self.fetch_from(machine, path, from, None);
        if let Some(mut absent) = outcomes.fails.filter(|_| may_lack) {
            machine.fail(&mut absent);
        }
        outcomes.holds.into_iter().for_each(|found| *path = found);
        path.hold_registers(1 << register);
        register
    }

    pub(super) fn fetch_child(&self, machine: &mut Machine, path: &mut Path, parent: &Node, index: u16) -> Node {
        let parent = self.settle(machine, path, parent);
        let (Some(slot), Some(route)) = (parent.slot(), parent.route(Descendants::Child(index))) else {
            return Node::Lost;
        };
        let register = self.fetch_surely(machine, path, Whence::Below(slot, Descendants::Child(index)));
        Node::Guest { register, route }
    }

    /// The same node with a slot, if it can have one.
    pub(super) fn settle(&self, machine: &mut Machine, path: &mut Path, node: &Node) -> Node {
        match node {
            Node::Root if self.own.placement.is_root => Node::at(&Owner::Own, Slot::HEAD),
            Node::Root => Node::Ancestor {
                register: self.fetch_surely(machine, path, Whence::Above(Slot::HEAD, Height::Root)),
                height: Height::Root,
            },
            Node::ChildOf(slot, index) => match fetched_child(path, *slot, *index) {
                Some(guest) => guest,
                None => {
                    let guest = self.fetch_child(machine, path, &Node::at(&Owner::Own, *slot), *index);
                    path.note(format!("{}{index}", children_prefix(*slot)).into(), guest.clone().into());
                    guest
                }
            },
            Node::Somewhere(route) => self.fetch_any(machine, path, route),
            _ => node.clone(),
        }
    }

    fn fetch_any(&self, machine: &mut Machine, path: &mut Path, route: &Route) -> Node {
        let Some(slot) = route.owner.slot(route.slot) else { return Node::Lost };
        let site = machine.call_site(path);
        machine.out.emit(path, Op::Rewind { site });
        let start = machine.out.emit(path, Op::Branch);
        let (outcomes, register) = self.fetch_from(machine, path, Whence::Below(slot, route.which.clone()), Some(site));
        outcomes.holds.into_iter().for_each(|found| *path = found);
        if !matches!(route.which, Descendants::Child(_)) {
            machine.choose(path, Source::Doubt(Doubt::Identity).into());
            machine.out.link(path.tail, start);
        }
        path.hold_registers(1 << register);
        Node::Guest { register, route: Route { owner: route.owner.unfetched(), ..route.clone() } }
    }

    pub(super) fn store_part(&self, machine: &mut Machine, path: &mut Path, value: &Value) -> Value {
        let mut stored = |owner: &Owner| {
            if *owner != Owner::Own {
                return owner.unfetched();
            }
            // The key tells this production from those with other terminals.
            self.depends_on_symbols.set(true);
            machine.out.emit(path, Op::Store { key: self.own.key.clone() });
            Owner::Stored { anchor: self.own.clone(), first: None }
        };
        match value.as_foreign() {
            Some(Part::Context(owner)) => Part::Context(stored(owner)).into(),
            Some(Part::Node(node)) => match node {
                Node::At { owner, slot, written } => Node::At { owner: stored(owner), slot: *slot, written: *written },
                Node::ChildOf(slot, index) => Node::Somewhere(Route {
                    owner: stored(&Owner::Own),
                    slot: *slot,
                    which: Descendants::Child(*index),
                }),
                Node::Guest { route, .. } | Node::Somewhere(route) => {
                    Node::Somewhere(Route { owner: stored(&route.owner), ..route.clone() })
                }
                Node::Root | Node::Ancestor { height: Height::Root, .. } => Node::Root,
                _ => Node::Lost,
            }
            .into(),
            _ => {
                self.lose_part(machine, path, value, "is kept for later", None);
                Value::Unset
            }
        }
    }

    pub(super) fn fetch_stored(
        &self,
        machine: &mut Machine,
        path: &mut Path,
        value: &Value,
        taken_from: &Value,
    ) -> Value {
        let mut anchors = Vec::<Arc<Anchor>>::new();
        value.map_leaves(&mut |leaf| {
            anchors.extend(anchor_of(leaf).filter(|anchor| !anchors.contains(anchor)).cloned());
            leaf.clone()
        });
        let mut value = value.clone();
        for anchor in anchors {
            let held_by = if let Value::Read(read) = taken_from { Some(read.register.clone()) } else { None };
            let Ok(children @ ..Register::COUNT) = u8::try_from(anchor.placement.child_count()) else {
                machine.give_up("it uses a stored node whose production has too many children");
                return value;
            };
            let sources =
                taken_from.sources().iter().filter(|source| matches!(source, Source::Doubt(_))).cloned().collect();
            let first = self.fetch_surely(
                machine,
                path,
                Whence::Stored { key: anchor.key.clone(), children, held_by, sources },
            );
            let fetched = Owner::Stored { anchor: anchor.clone(), first: Some(first) };
            value = value.map_leaves(&mut |leaf| match leaf.as_foreign() {
                _ if anchor_of(leaf) != Some(&anchor) => leaf.clone(),
                Some(Part::Node(Node::At { slot, written, .. })) => {
                    Node::At { owner: fetched.clone(), slot: *slot, written: *written }.into()
                }
                Some(Part::Node(Node::Somewhere(route))) => {
                    Node::Somewhere(Route { owner: fetched.clone(), ..route.clone() }).into()
                }
                _ => Part::Context(fetched.clone()).into(),
            });
            path.hold(&value);
        }
        // It is fetched once, so that what is evaluated is also what is read.
        value.map_leaves(&mut |leaf| match leaf.as_foreign() {
            Some(Part::Node(Node::Somewhere(route))) => self.fetch_any(machine, path, route).into(),
            _ => leaf.clone(),
        })
    }

    /// Goes on from `op` where its read has found nothing.
    pub(super) fn absent(path: &Path, op: nlgcheck_model::OpId) -> Path {
        path.from(op, Edge::Thrown(nlgcheck_model::Exception::MissingAttribute))
    }
}

pub fn fetched_child(path: &Path, slot: Slot, index: u16) -> Option<Node> {
    let Part::Node(guest) = path.noted(&format!("{}{index}", children_prefix(slot)))?.as_foreign()? else {
        return None;
    };
    Some(guest.clone())
}

fn anchor_of(value: &Value) -> Option<&Arc<Anchor>> {
    let (Part::Context(owner) | Part::Node(Node::At { owner, .. } | Node::Somewhere(Route { owner, .. }))) =
        value.as_foreign()?
    else {
        return None;
    };
    if let Owner::Stored { anchor, .. } = owner { Some(anchor) } else { None }
}
