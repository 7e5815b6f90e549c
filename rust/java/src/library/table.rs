//! Reads `jdk.txt`, which holds all that we know of the JDK's methods.

use std::sync::{LazyLock, OnceLock};

use anyhow::Result;
use nlgcheck_jvm::{Call, Member, OBJECT};
use rustc_hash::FxHashMap;

use super::functions::{self, Function};
use super::{class_literals, collections, enums, maps, objects, optionals, streams};
use crate::{Classes, Invocation, Machine, Outcome, Path};

/// The default is the worst in every column.
#[derive(Clone, Copy, Default)]
pub struct Row {
    pub is_listed: bool,
    pub is_total: bool,
    pub changes: Changes,
    pub drops_arguments: bool,
    pub timing: Timing,
    pub drains: bool,
    pub dependence: Dependence,
    pub is_nullable: bool,
    pub is_keyed: bool,
    pub refuses_null: bool,
    pub exits: bool,
    pub model: Option<Model>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Changes {
    Nothing,
    Receiver,
    #[default]
    Anything,
}

/// When it runs the functions that it is given.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Timing {
    Now,
    /// When its result is used.
    Lazily,
    #[default]
    AnyTime,
}

/// What its result depends on besides its arguments.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Dependence {
    Nothing,
    Draws,
    #[default]
    World,
}

type Evaluate = fn(&mut Machine, &mut Path, Invocation) -> Result<Outcome>;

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
        "nothing" => Model::Exact(objects::nothing),
        "box" => Model::Exact(objects::boxed),
        "unbox" => Model::Exact(objects::unboxed),
        "null_test" => Model::Exact(objects::test_for_null),
        "equals" => Model::Exact(objects::equals),
        "get_class" => Model::Exact(objects::get_class),
        "class" => Model::Exact(class_literals::call),
        "enum" => Model::Exact(enums::call),
        "optional" => Model::Exact(optionals::call),
        "items_of" => Model::Exact(collections::items_of),
        "new_collection" => Model::Exact(collections::new_collection),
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
        "collect" => Model::Partial(streams::collect),
        _ => Model::Pure(name, functions::named(name)?),
    })
}

impl Row {
    /// Whether all that it changes is a text or an output, as `append` and `println` do.
    pub fn only_prints(&self, call: &Call) -> bool {
        self.changes == Changes::Receiver
            && matches!(&*call.method.owner, "java/lang/StringBuilder" | "java/io/PrintStream")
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
    let mut row = Row { is_listed: true, ..Row::default() };
    while let Some(word) = words.next() {
        match word {
            "total" => row.is_total = true,
            "reads" => row.changes = Changes::Nothing,
            "changes-receiver" => row.changes = Changes::Receiver,
            "drops" => row.drops_arguments = true,
            "now" => row.timing = Timing::Now,
            "lazy" => row.timing = Timing::Lazily,
            "drains" => row.drains = true,
            "pure" => row.dependence = Dependence::Nothing,
            "draws" => row.dependence = Dependence::Draws,
            "nullable" => row.is_nullable = true,
            "keyed" => row.is_keyed = true,
            "refuses-null" => row.refuses_null = true,
            "exits" => row.exits = true,
            "=" => row.model = Some(model(words.next()?)?),
            _ => return None,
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
    pub(crate) fn row_of(&self, method: &Member) -> Result<Row> {
        let in_class = |owner: &str| {
            let rows: &FxHashMap<(&str, &str), Row> = rows_of(owner)?;
            rows.get(&(&*method.name, &*method.descriptor)).copied()
        };
        if let Some(row) = in_class(&method.owner) {
            return Ok(row);
        }
        if &*method.name == "<init>" {
            return Ok(Row::default());
        }
        self.memos.rows.get_or(method, || {
            let ancestry = self.ancestry(&method.owner)?;
            let below_object = ancestry.names.iter().map(|name| &**name).filter(|name| *name != OBJECT);
            Ok(below_object.chain([OBJECT]).find_map(in_class).unwrap_or_default())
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
