//! Reads `jdk.txt`, which holds all that we know of the JDK's methods.

use std::sync::{LazyLock, OnceLock};

use nlgcheck_jvm::{Call, Member, OBJECT};
use nlgcheck_model::Source;
use rustc_hash::FxHashMap;

use super::functions::{self, Function};
use super::{class_literals, collections, enums, maps, objects, optionals, streams};
use crate::names::source_name;
use crate::value::Shape;
use crate::{Classes, Invocation, Machine, Outcome, Path, Value};

bitflags::bitflags! {
    /// The head of `jdk.txt` defines these, but for `LISTED`, which every row there has.
    #[derive(Clone, Copy, Default)]
    pub struct Fact: u16 {
        const LISTED = 1;
        const TOTAL = 1 << 1;
        const READS = 1 << 2;
        const CHANGES_RECEIVER = 1 << 3;
        const DROPS = 1 << 4;
        const NOW = 1 << 5;
        const LAZY = 1 << 6;
        const DRAINS = 1 << 7;
        const PURE = 1 << 8;
        const DRAWS = 1 << 9;
        const NULLABLE = 1 << 10;
        const KEYED = 1 << 11;
        const REFUSES_NULL = 1 << 12;
        const EXITS = 1 << 13;
    }
}

/// The default has no fact, and so means the worst.
#[derive(Clone, Copy, Default)]
pub struct Row {
    facts: Fact,
    pub model: Option<Model>,
}

type Evaluate = fn(&mut Machine, &mut Path, Invocation) -> Outcome;

#[derive(Clone, Copy)]
pub enum Model {
    /// A function of constants.
    Pure(&'static str, Function),
    /// Where it gives an outcome, it also knows whether the call throws.
    Exact(Evaluate),
    /// The call may throw as its row says, whatever the model finds.
    Partial(Evaluate),
}

fn model(name: &'static str) -> Option<Model> {
    Some(match name {
        "nothing" => Model::Exact(|_, _, _| Outcome::Returns(Value::Unset)),
        "box" => Model::Exact(|_, _, invocation| Outcome::Returns(invocation.arguments[0].clone())),
        "unbox" => Model::Exact(objects::unboxed),
        "null_test" => Model::Exact(objects::test_for_null),
        "equals" => Model::Exact(objects::equals),
        "get_class" => Model::Exact(objects::get_class),
        "class" => Model::Exact(class_literals::call),
        "enum" => Model::Exact(enums::call),
        "optional" => Model::Exact(optionals::call),
        "items_of" => Model::Exact(collections::items_of),
        "new_list" => Model::Exact(|_, path, call| collections::begin(path, call, Shape::Items { is_mutable: true })),
        "new_collection" => {
            Model::Exact(|_, path, call| collections::begin(path, call, Shape::Members { is_mutable: true }))
        }
        "collection" => Model::Exact(collections::call),
        "iterator" => Model::Partial(collections::iterate),
        "advance" => Model::Exact(collections::advance),
        "map_of" => Model::Exact(maps::map_of),
        "map" => Model::Exact(maps::call),
        "to_stream" => Model::Partial(streams::to_stream),
        "stage" => Model::Partial(streams::add_stage),
        "for_each" => Model::Partial(streams::for_each),
        "find_first" => Model::Partial(streams::find_first),
        "match" => Model::Partial(streams::match_items),
        "count" => Model::Partial(streams::count),
        "collect" => Model::Partial(streams::collect),
        _ => Model::Pure(name, functions::named(name)?),
    })
}

impl Row {
    /// Whether it has any of `facts`.
    pub fn has(&self, facts: Fact) -> bool {
        self.facts.intersects(facts)
    }

    /// Whether all that it changes is a text or an output, as `append` and `println` do.
    pub fn only_prints(&self, call: &Call) -> bool {
        self.has(Fact::CHANGES_RECEIVER)
            && matches!(&*call.method.owner, "java/lang/StringBuilder" | "java/io/PrintStream")
    }

    /// What the result depends on besides the arguments. A receiver stands for the world around it.
    pub fn other_source(&self, call: &Call) -> Option<Source> {
        let is_worldly = !self.has(Fact::PURE) && !call.has_receiver;
        let world = is_worldly.then(|| Source::State(source_name(&call.method.owner)));
        if self.has(Fact::DRAWS) { Some(Source::Draw) } else { world }
    }
}

/// We take it that no library has a class of two of these, unless one extends the other.
pub fn is_family(class: &str) -> bool {
    const IN_UTIL: [&str; 7] = ["Collection", "List", "Set", "Map", "Map$Entry", "Iterator", "stream/BaseStream"];
    matches!(class, "java/lang/CharSequence" | "java/lang/Number")
        || class.strip_prefix("java/util/").is_some_and(|rest| IN_UTIL.contains(&rest) || rest.starts_with("function/"))
}

/// Whether the class's methods run code that nothing names.
pub fn is_reflective(class: &str) -> bool {
    class.starts_with("java/lang/reflect/") || class.starts_with("java/lang/invoke/")
}

/// The rows of one class, by name and descriptor.
type Rows = FxHashMap<(&'static str, &'static str), Row>;

/// By owner. A check needs the rows of few classes, so each one's lines are read on first use.
static TABLE: LazyLock<FxHashMap<&str, (&str, OnceLock<Rows>)>> = LazyLock::new(|| {
    let sections = include_str!("jdk.txt").split("\n[").skip(1).filter_map(|section| section.split_once(']'));
    sections.map(|(owner, lines)| (owner, (lines, OnceLock::new()))).collect()
});

fn rows_of(owner: &str) -> Option<&'static Rows> {
    TABLE.get(owner).map(|(lines, rows)| rows.get_or_init(|| parse(lines).unwrap_or_default()))
}

/// The error is the line that cannot be read.
fn parse(lines: &'static str) -> Result<Rows, &'static str> {
    let parse_line = |line: &'static str| {
        let mut words = line.split(' ');
        Some(((words.next()?, words.next()?), parse_facts(words)?))
    };
    let lines = lines.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| parse_line(line).ok_or(line)).collect()
}

fn parse_facts(mut words: impl Iterator<Item = &'static str>) -> Option<Row> {
    let mut row = Row { facts: Fact::LISTED, model: None };
    while let Some(word) = words.next() {
        match word {
            "=" => row.model = Some(model(words.next()?)?),
            _ => row.facts |= Fact::from_name(&word.replace('-', "_").to_ascii_uppercase())?,
        }
    }
    Some(row)
}

/// The methods that are evaluated on constants, each with its function, for a test to compare with the JVM.
pub fn pure_methods() -> impl Iterator<Item = ([&'static str; 3], Function)> {
    let rows = TABLE.keys().flat_map(|&owner| rows_of(owner).into_iter().flatten().map(move |row| (owner, row)));
    rows.filter_map(|(owner, (&(name, descriptor), row))| match row.model {
        Some(Model::Pure(_, function)) => Some(([owner, name, descriptor], function)),
        _ => None,
    })
}

impl Classes {
    /// The row of the nearest supertype that has one, or else the worst.
    pub(crate) fn row_of(&self, method: &Member) -> Row {
        let in_class = |owner: &str| {
            let rows: &FxHashMap<(&str, &str), Row> = rows_of(owner)?;
            rows.get(&(&*method.name, &*method.descriptor)).copied()
        };
        if let Some(row) = in_class(&method.owner) {
            return row;
        }
        if &*method.name == "<init>" {
            return Row::default();
        }
        self.memos.rows.get_or(method, || {
            let ancestry = self.ancestry(&method.owner);
            let below_object = ancestry.names.iter().map(|name| &**name).filter(|name| *name != OBJECT);
            below_object.chain([OBJECT]).find_map(in_class).unwrap_or_default()
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_line_of_the_table_is_read() {
        assert_eq!(super::TABLE.len(), include_str!("jdk.txt").lines().filter(|line| line.starts_with('[')).count());
        super::TABLE.values().for_each(|section| assert_eq!(super::parse(section.0).err(), None));
        assert_eq!(super::parse("b ()V = no_such_model").err(), Some("b ()V = no_such_model"));
    }
}
