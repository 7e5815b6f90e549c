//! The factories that throw on null, such as `List.of`.

use anyhow::Result;
use nlgcheck_jvm::JavaType;

use crate::{Invocation, Machine, Path};

pub fn refuse_nulls(machine: &mut Machine, path: &mut Path, invocation: Invocation) -> Result<()> {
    let (Some(class), name) = (invocation.owner().strip_prefix("java/util/"), invocation.name()) else { return Ok(()) };
    if !matches!(
        (class, name),
        ("List" | "Set" | "Map" | "Optional", "of") | ("List" | "Set", "copyOf") | ("Map", "entry")
    ) {
        return Ok(());
    }
    let takes_all = name == "copyOf"
        || matches!(&invocation.call.signature.parameters[..], [JavaType::Reference(own)] if own.starts_with('['));
    let items = if takes_all { invocation.arguments[0].items().unwrap_or_default() } else { invocation.arguments };
    let used = format!("given to `{class}.{name}`");
    items.iter().try_for_each(|item| machine.refuse_null(path, item, &used))
}
