//! An action that changes a tag such as `type`, and leaves the value that it describes, is at fault for the casts that
//! trust the tag. The write of the value is not.

use nlgcheck_model::interpreter::Failure;
use nlgcheck_model::{Language, Name, Op};

use crate::{Anchor, Remark};

/// The write of the tag, after the write of the value that the same action gives to another node, if it has one.
pub fn blame(language: &Language, failure: &Failure) -> Vec<Remark> {
    let reader = &language.actions[failure.place.action];
    let Some(value) = &reader.sites[failure.site].name else { return Vec::new() };
    let is_tested =
        |name: &Name| reader.ops().any(|op| matches!(op, Op::Test { register, .. } if register.attribute == *name));
    for &(action, site) in &failure.later_writes {
        let Some(tag) = language.actions[action].sites[site].name.as_ref().filter(|name| is_tested(name)) else {
            continue;
        };
        let stray = language.actions[action].ops().find_map(|op| match op {
            Op::Write { attribute, site, .. } if attribute == value => Some(Anchor::Site(action, *site)),
            _ => None,
        });
        let stray = stray.map(|write| write.says(format!("writes `{value}` on another node than `{tag}`")));
        let retagged =
            Anchor::Site(action, site).says(format!("changes `{tag}`, and leaves this node's `{value}` as it was"));
        return stray.into_iter().chain([retagged]).collect();
    }
    Vec::new()
}
