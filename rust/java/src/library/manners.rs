//! What a method without a model may do with its arguments.

use anyhow::Result;
use nlgcheck_jvm::Origin;
use nlgcheck_model::{Doubt, Source, Sources};

use crate::{Classes, Invocation, Type, Value};

/// Classes whose methods only print, compare or compute with what they are given.
const SINK_CLASSES: [&str; 9] = [
    "java/lang/StringBuilder",
    "java/lang/StringBuffer",
    "java/lang/Math",
    "java/io/PrintStream",
    "java/io/PrintWriter",
    "java/text/MessageFormat",
    "java/util/Objects",
    "java/util/StringJoiner",
    "java/util/logging/Logger",
];
const SINKS: [&str; 6] = ["toString", "hashCode", "equals", "identityHashCode", "deepToString", "getClass"];
/// These are of such classes, and yet write into an array that they are given.
const FILLERS: [&str; 3] = ["getChars", "getBytes", "toChars"];
/// These look for their argument, and do not keep it.
const SEARCHES: [&str; 7] = ["get", "contains", "containsKey", "containsValue", "indexOf", "lastIndexOf", "remove"];
/// The other methods that leave a collection as it is.
const QUERIES: [&str; 17] = [
    "getOrDefault",
    "size",
    "isEmpty",
    "stream",
    "iterator",
    "keySet",
    "values",
    "entrySet",
    "peek",
    "forEach",
    "toArray",
    "hasNext",
    "getKey",
    "getValue",
    "getFirst",
    "getLast",
    "subList",
];
/// These give null when they find nothing.
const LOOKUPS: [&str; 14] = [
    "poll",
    "pollFirst",
    "pollLast",
    "peekFirst",
    "peekLast",
    "readLine",
    "getenv",
    "getProperty",
    "getInteger",
    "getLong",
    "floorKey",
    "ceilingKey",
    "floorEntry",
    "ceilingEntry",
];
const DRAWS: [&str; 3] = ["random", "nanoTime", "currentTimeMillis"];
/// Of the methods of collections, these throw only on a null or a bug.
const TOTAL: [&str; 14] = [
    "put",
    "getOrDefault",
    "size",
    "isEmpty",
    "contains",
    "containsKey",
    "keySet",
    "values",
    "entrySet",
    "iterator",
    "hasNext",
    "push",
    "clear",
    "<init>",
];

pub struct Manners {
    /// Its code is not the JDK's, and we do not have it or do not follow it.
    pub is_absent: bool,
    pub keeps_nothing: bool,
    /// It keeps none of the arguments after the receiver.
    pub only_looks: bool,
    /// Its first argument is a map's key.
    pub has_key: bool,
    pub gives_keys: bool,
    /// It runs the functions that it is given before it returns, or as part of the same statement.
    pub runs_functions_at_once: bool,
    pub changes_receiver: bool,
    pub may_find_nothing: bool,
    pub may_throw: bool,
    /// What its result depends on besides its arguments.
    pub sources: Sources,
}

impl Manners {
    pub fn of(classes: &Classes, invocation: Invocation) -> Result<Self> {
        let (owner, name, call) = (jdk_class(classes, invocation)?, invocation.name(), invocation.call);
        let is_absent = owner.is_none();
        let owner = owner.unwrap_or_default();
        let is_sink =
            SINKS.contains(&name) || SINK_CLASSES.contains(&&*owner) || Type::raw(owner.clone()).is_immutable();
        let is_collection = owner.starts_with("java/util/") && !is_sink;
        let is_map = is_collection && call.has_receiver && classes.is_subtype(&owner, "java/util/Map")?;
        let has_key = is_map && call.method.descriptor.starts_with("(Ljava/lang/Object;") && name != "containsValue";
        let is_query = SEARCHES.contains(&name) && name != "remove" || QUERIES.contains(&name);
        let changes_receiver =
            call.has_receiver && !is_sink && !is_query && name != "<init>" && !owner.starts_with("java/util/stream/");
        let is_world = !call.has_receiver
            && !is_collection
            && (!is_sink || matches!(name, "getBoolean" | "getInteger" | "getLong" | "identityHashCode"));
        let is_draw =
            DRAWS.contains(&name) || changes_receiver && !is_map && (name.starts_with("next") || name == "readLine");
        let world = is_world.then(|| Source::State(crate::names::source_name(&call.method.owner)));
        // As in `IntStream.range(0, 2)`, whose items are settled.
        let is_fixed = matches!(&*owner, "java/util/EnumSet" | "java/util/stream/IntStream")
            && invocation.arguments.iter().all(|argument| argument.as_constant().is_some());
        let fixed = is_fixed.then_some(Source::Doubt(Doubt::Uncomputed));
        let is_peek = name == "peek" && is_collection && !owner.ends_with("Stack") && !owner.contains("stream");
        Ok(Self {
            is_absent,
            keeps_nothing: is_sink && !FILLERS.contains(&name) && !invocation.arguments.iter().any(Value::is_closure),
            only_looks: is_collection && SEARCHES.contains(&name),
            has_key,
            gives_keys: is_map
                && (name.ends_with("Key") && name != "containsKey"
                    || name.ends_with("Entry")
                    || call.method.descriptor.starts_with("(Ljava/util/Comparator;")
                    || matches!(name, "keySet" | "entrySet" | "forEach" | "replaceAll")),
            runs_functions_at_once: (is_collection || is_sink)
                && !owner.contains("/function/")
                && (!owner.contains("/concurrent/") || is_map),
            changes_receiver,
            may_find_nothing: has_key && matches!(name, "get" | "remove" | "put" | "putIfAbsent" | "replace")
                || is_peek
                || !is_absent
                    && LOOKUPS.contains(&name)
                    && invocation.arguments.len() <= 1 + usize::from(call.has_receiver)
                || name == "getOrDefault" && invocation.arguments.last() == Some(&Value::NULL),
            may_throw: !(is_collection && TOTAL.contains(&name)
                || has_key
                || is_sink && matches!(name, "append" | "toString" | "print" | "println")
                || name == "<init>" && (owner.contains("/String") || owner.ends_with("/Object"))
                || name == "<init>" && classes.is_subtype(&owner, "java/lang/Throwable")?),
            sources: world.into_iter().chain(fixed).chain(is_draw.then_some(Source::Draw)).collect(),
        })
    }
}

/// The class of the JDK that the call names, or from which the class that it names inherits the method.
fn jdk_class(classes: &Classes, invocation: Invocation) -> Result<Option<nlgcheck_jvm::Name>> {
    let method = &invocation.call.method;
    // Reflection runs code that we do not see.
    if method.owner.starts_with("java/lang/reflect/") || method.owner.starts_with("java/lang/invoke/") {
        return Ok(None);
    }
    if method.owner.starts_with("java/") || method.owner.starts_with('[') || SINKS.contains(&invocation.name()) {
        return Ok(Some(method.owner.clone()));
    }
    let ancestry = classes.ancestry(&method.owner)?;
    let declares = |class: &&std::sync::Arc<nlgcheck_jvm::Class>| {
        class.origin == Origin::Jdk && class.methods.iter().any(|own| own.name == method.name)
    };
    Ok(ancestry.classes.iter().find(declares).map(|class| class.name.clone()))
}
