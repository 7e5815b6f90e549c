//! What the actions of a language tell each other. It only grows, and an action is lifted again when an answer changes.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use indexmap::IndexSet;
use nlgcheck_jvm::Member;
use nlgcheck_model::{Constant, Name};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::{Classes, Value, summary};

/// A place where values are put away. A collection and all that is in it share a home.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Field(Name),
    Attribute(Name),
    /// An instance that the host declares under this name.
    Declared(Name),
    /// An object that was made at the place with this fingerprint.
    Made(u64),
    /// Only in a summary.
    Parameter(u8),
    /// Stands in a summary for the many fields that one parameter is put in.
    Pool(u64),
    Thrown,
    /// The keys of all maps. They are out of reach until some code asks for a map's keys.
    Keys,
    /// The arguments of the closures that a summary calls.
    Callback,
    /// Shares its content with every other home.
    Anywhere,
}

/// A foreign value, a closure, or an unknown that stands for a function of the JDK's own.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub home: Home,
    pub key: Option<Constant>,
    pub value: Value,
    /// The class of our own that only this value has, in the model's spelling.
    pub label: Name,
    /// Whether it is a closure that can touch the tree.
    pub is_active: bool,
    pub throws: Vec<Name>,
}

/// What comes out of `home` is cast to `to`, where it is known to be a `from`. If `to` is the wider one, then what
/// is kept there as a `from` also comes out as a `to`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Downcast {
    pub home: Home,
    pub from: Name,
    pub to: Name,
    pub place: Name,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    pub(crate) stored: Vec<Stored>,
    /// Homes that may hold the same object.
    pub(crate) aliases: Vec<(Home, Home)>,
    pub(crate) downcasts: Vec<Downcast>,
    /// The labels of the stored closures that are called.
    pub(crate) recalled: Vec<Name>,
    /// The classes that are declared inside actions, and of which an instance has been put away.
    pub(crate) escaped: Vec<Name>,
    /// The methods whose summaries were used. Their facts count too.
    pub(crate) summaries: Vec<Member>,
    /// The classes that are instantiated and override methods of the JDK. The facts of those methods count too.
    pub(crate) overriding: Vec<Name>,
    /// The classes of the exceptions that leave the action.
    pub thrown: Vec<Name>,
    pub(crate) written: Vec<Name>,
    /// Constants that an attribute is given, or is tested for.
    pub constants: Vec<(Name, Constant)>,
    /// The attributes that are given null.
    pub(crate) nulls: Vec<Name>,
    /// Attributes of which one is copied to the other.
    pub copies: Vec<(Name, Name)>,
}

impl Facts {
    /// The methods whose facts count with these. Each has a summary.
    fn methods(&self, classes: &Classes) -> Result<Vec<Member>> {
        let mut methods = self.summaries.clone();
        for class in &self.overriding {
            for method in classes.jdk_overrides(class)?.iter() {
                summary::of(classes, &method.member(), method)?;
                methods.push(method.member());
            }
        }
        Ok(methods)
    }
}

pub fn add_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    StoredIn(Home),
    /// With a class, only those from that one.
    Downcasts(Home, Option<Name>),
    Callbacks,
    IsRecalled(Name),
    HasEscaped(Name),
    Thrown,
    Attributes,
    Constants(Name),
    MayBeNull(Name),
}

/// The questions that a run has asked, each with the size of its answer.
#[derive(Debug, Default)]
pub struct Answers(Vec<(Question, usize)>);

#[derive(Default)]
pub struct Knowledge {
    homes: IndexSet<Home, FxBuildHasher>,
    aliases: FxHashSet<(usize, usize)>,
    /// By home: the one that stands for all its aliases.
    representatives: Vec<usize>,
    stored: Vec<Stored>,
    downcasts: IndexSet<Downcast, FxBuildHasher>,
    recalled: FxHashSet<Name>,
    escaped: FxHashSet<Name>,
    summaries: FxHashSet<Member>,
    thrown: BTreeSet<Name>,
    written: BTreeSet<Name>,
    constants: BTreeMap<Name, BTreeSet<Constant>>,
    nulls: FxHashSet<Name>,
    copies: FxHashMap<Name, FxHashSet<Name>>,
}

impl Answers {
    pub(crate) fn note(&mut self, knowledge: &Knowledge, question: Question) {
        if self.0.iter().all(|asked| asked.0 != question) {
            let size = knowledge.size_of_answer(&question);
            self.0.push((question, size));
        }
    }

    pub fn still_hold(&self, knowledge: &Knowledge) -> bool {
        self.0.iter().all(|(question, size)| knowledge.size_of_answer(question) == *size)
    }
}

impl Knowledge {
    pub fn learn<'a>(&mut self, classes: &Classes, facts: impl IntoIterator<Item = &'a Facts>) -> Result<()> {
        for facts in facts {
            let mut pending = facts.methods(classes)?;
            self.add(facts);
            while let Some(method) = pending.pop() {
                if let Some(summary) = classes.summaries.get(&method).filter(|_| self.summaries.insert(method)) {
                    self.add(&summary.facts);
                    pending.extend(summary.facts.methods(classes)?);
                }
            }
        }
        let mut sets = UnionFind::new(self.homes.len());
        for &(one, other) in &self.aliases {
            sets.union(one, other);
        }
        self.representatives = sets.into_labeling();
        Ok(())
    }

    fn add(&mut self, facts: &Facts) {
        for (one, other) in &facts.aliases {
            let [one, other] = [one, other].map(|home| self.homes.insert_full(home.clone()).0);
            self.aliases.insert((one, other));
        }
        facts.stored.iter().for_each(|stored| add_new(&mut self.stored, stored.clone()));
        self.downcasts.extend(facts.downcasts.iter().cloned());
        self.recalled.extend(facts.recalled.iter().cloned());
        self.escaped.extend(facts.escaped.iter().cloned());
        self.thrown.extend(facts.thrown.iter().cloned());
        self.written.extend(facts.written.iter().cloned());
        for (attribute, constant) in &facts.constants {
            self.constants.entry(attribute.clone()).or_default().insert(constant.clone());
        }
        self.nulls.extend(facts.nulls.iter().cloned());
        for (to, from) in &facts.copies {
            self.copies.entry(to.clone()).or_default().insert(from.clone());
        }
    }

    fn may_alias(&self, one: &Home, other: &Home) -> bool {
        let representative = |home: &Home| self.homes.get_index_of(home).map(|index| self.representatives[index]);
        let same = |one: &Home, other: &Home| {
            one == other || representative(one).is_some_and(|own| Some(own) == representative(other))
        };
        same(one, other)
            || [one, other].iter().all(|home| **home != Home::Keys)
                && (same(one, &Home::Anywhere) || same(other, &Home::Anywhere))
    }

    pub(crate) fn stored_in(&self, home: &Home) -> impl Iterator<Item = &Stored> {
        self.stored.iter().filter(|stored| self.may_alias(&stored.home, home))
    }

    pub(crate) fn downcasts(&self, home: &Home, from: Option<&Name>) -> impl Iterator<Item = &Downcast> {
        self.downcasts
            .iter()
            .filter(move |cast| from.is_none_or(|from| cast.from == *from) && self.may_alias(&cast.home, home))
    }

    /// The stored closures whose calls a summary cannot leave out.
    pub(crate) fn callbacks(&self) -> impl Iterator<Item = &Stored> {
        self.stored.iter().filter(|stored| stored.is_active || !stored.throws.is_empty())
    }

    pub(crate) fn is_recalled(&self, label: &Name) -> bool {
        self.recalled.contains(label)
    }

    pub(crate) fn has_escaped(&self, class: &Name) -> bool {
        self.escaped.contains(class)
    }

    pub fn thrown(&self) -> impl Iterator<Item = &Name> {
        self.thrown.iter()
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = &Name> {
        self.written.iter()
    }

    pub(crate) fn constants(&self, attribute: &Name) -> BTreeSet<&Constant> {
        self.feeding(attribute).into_iter().filter_map(|own| self.constants.get(own)).flatten().collect()
    }

    pub(crate) fn may_be_null(&self, attribute: &Name) -> bool {
        !self.nulls.is_empty() && self.feeding(attribute).into_iter().any(|own| self.nulls.contains(own))
    }

    /// The attribute itself, and all that are copied to it.
    fn feeding<'a>(&'a self, attribute: &'a Name) -> Vec<&'a Name> {
        let mut attributes = vec![attribute];
        let mut done = 0;
        while let Some(&next) = attributes.get(done) {
            self.copies.get(next).into_iter().flatten().for_each(|from| add_new(&mut attributes, from));
            done += 1;
        }
        attributes
    }

    fn size_of_answer(&self, question: &Question) -> usize {
        match question {
            Question::StoredIn(home) => self.stored_in(home).count(),
            Question::Downcasts(home, from) => self.downcasts(home, from.as_ref()).count(),
            Question::Callbacks => self.callbacks().count(),
            Question::IsRecalled(label) => self.is_recalled(label).into(),
            Question::HasEscaped(class) => self.has_escaped(class).into(),
            Question::MayBeNull(attribute) => self.may_be_null(attribute).into(),
            Question::Thrown => self.thrown.len(),
            Question::Attributes => self.written.len(),
            Question::Constants(attribute) => self.constants(attribute).len(),
        }
    }
}
