//! Where paths meet. Keeping a few states apart unrolls loops over children, and keeps a flag beside what it guards.

use anyhow::{Context, Result};
use nlgcheck_model::{Access, Op};

use super::liveness::Layout;
use super::{Machine, Path, State, TooComplex, Value};

/// How many states may differ only in plain values before those are joined.
const MAX_PLAIN_VARIANTS: usize = 16;
/// How many states one point may have before values read from attributes are joined too.
const MAX_VARIANTS: usize = 64;
const MAX_NODE_VARIANTS: usize = 512;

impl State {
    fn values(&self) -> impl Iterator<Item = &Value> {
        self.locals.iter().chain(&self.stack)
    }

    pub(super) fn uncast_registers(&self) -> u64 {
        self.values()
            .filter(|value| matches!(value, Value::Read(read) if read.class.is_none()))
            .fold(0, |all, value| all | value.registers())
    }

    /// Whether the two agree on every value that `matters`.
    fn agrees(&self, other: &Self, matters: fn(&Value) -> bool) -> bool {
        self.stack.len() == other.stack.len()
            && self.values().zip(other.values()).all(|(one, other)| one == other || !matters(one) && !matters(other))
    }

    fn absorb(&mut self, other: &Self) -> Option<()> {
        for (own, other) in self.locals.iter_mut().chain(&mut self.stack).zip(other.values()) {
            *own = own.join(other)?;
        }
        let mut escaped = other.escaped.clone();
        escaped.extend(self.escaped.iter().filter(|closure| !other.escaped.contains(closure)).cloned());
        self.escaped = escaped;
        Some(())
    }
}

fn is_followed(value: &Value) -> bool {
    value.reaches_tree() || value.registers() != 0 || matches!(value, Value::Thrown(_))
}

impl Machine<'_> {
    /// Once we forget that a value came from an attribute, a later cast of it would pass in silence.
    pub(super) fn note_lost_values(&mut self, path: &mut Path, uncast_before: u64) {
        if uncast_before & !path.state.registers() != 0 {
            let site = self.site(path, Access::Call, None, None);
            self.lose_track(
                path,
                site,
                "an attribute's value takes too many paths to follow it to its casts",
                None,
                None,
            );
        }
    }

    fn layout(&mut self, path: &Path) -> &Layout {
        let activation = &mut self.activations[path.activation];
        activation.layout.get_or_insert_with(|| Layout::of(&activation.code))
    }

    pub(super) fn clear_dead_variables(&mut self, path: &mut Path) {
        let layout = self.layout(path);
        for (local, value) in path.state.locals.iter_mut().enumerate() {
            if !layout.is_live(path.next, local) {
                *value = Value::Unset;
            }
        }
    }

    /// Joins `path` to an earlier one in the same state, if there is one. Returns whether it must go on by itself.
    pub(super) fn meet(&mut self, path: &mut Path) -> Result<bool> {
        if !self.has_forked || !self.layout(path).is_meeting_point[path.next] {
            return Ok(true);
        }
        self.clear_dead_variables(path);

        let (key, before) = ((path.activation, path.next), path.state.uncast_registers());
        let variants = self.meetings.entry(key).or_default();
        let find = |state: &State| variants.iter().find(|variant| variant.0 == *state).map(|variant| variant.1);
        let mut met = find(&path.state);
        if met.is_none() {
            let too_many = TooComplex("its variables hold nodes in too many ways");
            anyhow::ensure!(variants.len() < MAX_NODE_VARIANTS, too_many);
            let is_crowded = variants.len() >= MAX_VARIANTS;
            let matters = if is_crowded { Value::reaches_tree } else { is_followed };
            let alike: Vec<_> =
                variants.iter().map(|variant| &variant.0).filter(|state| state.agrees(&path.state, matters)).collect();
            if is_crowded || alike.len() >= MAX_PLAIN_VARIANTS {
                alike.into_iter().try_for_each(|state| path.state.absorb(state)).context(too_many)?;
                met = find(&path.state);
            }
        }
        self.note_lost_values(path, before);
        if let Some(op) = met {
            self.link(path.tail, op);
            return Ok(false);
        }
        let op = self.emit(path, Op::Branch);
        self.meetings.entry(key).or_default().push((path.state.clone(), op));
        Ok(true)
    }
}
