//! What the actions of a language tell each other. It only grows, and an action is lifted again when an answer changes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexSet;
use nlgcheck_jvm::Memo;
use nlgcheck_model::{Constant, Name};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::effects::Effects;
use crate::initializer::Initializer;
use crate::value::Id;
use crate::{Type, Unknown, Value};

/// A place where values are put away. A collection and all that is in it share a home.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Home {
    Field(Name),
    Attribute(Name),
    /// An instance that the host declares under this name.
    Declared(Name),
    /// An object that was made at the place with this fingerprint.
    Made(u64),
    Thrown,
    /// Shares its content with every other home.
    #[default]
    Anywhere,
}

/// A foreign value, a closure, or an unknown that stands for a function which code that we do not follow has made.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub home: Home,
    pub value: Value,
    /// The class of our own that only this value has, in the model's spelling.
    pub label: Name,
    /// For a function: what a call may do.
    pub effects: Arc<Effects>,
}

/// Something to be known of a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    /// Of the label of a stored closure that is called.
    Recalled,
    /// Of a class that is declared inside an action, and of which an instance has been put away.
    Escaped,
    /// Of the class of an exception that leaves an action.
    Thrown,
    /// The rest are of attributes.
    Written,
    GivenNull,
    CopiedTo(Name),
}

#[derive(Debug, Default, PartialEq)]
pub struct Facts {
    pub(crate) stored: Vec<Stored>,
    /// Homes that may hold the same object.
    pub(crate) aliases: Vec<(Home, Home)>,
    /// The static initializers that were used. Their facts count too.
    pub(crate) initializers: Vec<Arc<Initializer>>,
    /// Constants that an attribute is given, or is tested for.
    pub(crate) constants: Vec<(Name, Constant)>,
    marks: Vec<(Name, Mark)>,
}

impl Facts {
    pub(crate) fn mark(&mut self, name: &Name, mark: Mark) {
        add_new(&mut self.marks, (name.clone(), mark));
    }

    /// Code with these `effects` makes functions, and may leave them in `home`.
    pub(crate) fn store_functions(&mut self, effects: &Effects, home: &Home) {
        // Their size would count their own, and grow in every round.
        let theirs = Arc::new(Effects { size: 0, ..effects.clone() });
        for interface in &effects.lambdas {
            let value = Value::Unknown(Id::None, Unknown::new(Type::raw(interface.clone())).into());
            let made = Stored { home: home.clone(), value, label: Name::default(), effects: theirs.clone() };
            add_new(&mut self.stored, made);
        }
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
    Functions,
    Is(Name, Mark),
    All(Mark),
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
    /// With the number of each one's home.
    stored: Vec<(usize, Stored)>,
    initializers: FxHashSet<Name>,
    marked: FxHashMap<Mark, BTreeSet<Name>>,
    constants: BTreeMap<Name, BTreeSet<Constant>>,
    /// What the stored functions of an interface may do, worked out once in each round.
    pub(crate) effects_by_interface: Memo<Name, Arc<Effects>>,
    /// Likewise, the numbers of the stored instances of a class.
    pub(crate) instances_by_home: Memo<(Home, Name), Arc<[usize]>>,
}

impl Answers {
    /// Returns the size of the answer.
    pub(crate) fn note(&mut self, knowledge: &Knowledge, question: Question) -> usize {
        self.0.iter().find(|asked| asked.0 == question).map(|asked| asked.1).unwrap_or_else(|| {
            let size = knowledge.size_of_answer(&question);
            self.0.push((question, size));
            size
        })
    }

    pub fn still_hold(&self, knowledge: &Knowledge) -> bool {
        self.0.iter().all(|(question, size)| knowledge.size_of_answer(question) == *size)
    }
}

impl Knowledge {
    pub fn learn<'a>(&mut self, facts: impl IntoIterator<Item = &'a Facts>) {
        facts.into_iter().for_each(|facts| self.add(facts));
        let mut sets = UnionFind::new(self.homes.len());
        for &(one, other) in &self.aliases {
            sets.union(one, other);
        }
        self.representatives = sets.into_labeling();
        (self.effects_by_interface, self.instances_by_home) = Default::default();
    }

    fn add(&mut self, facts: &Facts) {
        let mut number = |home: &Home| self.homes.insert_full(home.clone()).0;
        self.aliases.extend(facts.aliases.iter().map(|(one, other)| (number(one), number(other))));
        facts.stored.iter().for_each(|stored| add_new(&mut self.stored, (number(&stored.home), stored.clone())));
        for initializer in &facts.initializers {
            if self.initializers.insert(initializer.class.clone()) {
                self.add(&initializer.facts);
            }
        }
        for (attribute, constant) in &facts.constants {
            self.constants.entry(attribute.clone()).or_default().insert(constant.clone());
        }
        for (name, mark) in &facts.marks {
            self.marked.entry(mark.clone()).or_default().insert(name.clone());
        }
    }

    /// In `home`, or in any home that may share its content. Each comes with its number.
    pub(crate) fn stored_in(&self, home: &Home) -> impl Iterator<Item = (usize, &Stored)> + use<'_> {
        let representative = |home: &Home| self.homes.get_index_of(home).map(|index| self.representatives[index]);
        let (own, anywhere) = (representative(home), representative(&Home::Anywhere));
        let is_anywhere = *home == Home::Anywhere || own.is_some() && own == anywhere;
        let is_alias = move |other: usize| is_anywhere || [own, anywhere].contains(&Some(self.representatives[other]));
        self.stored.iter().enumerate().filter(move |(_, own)| is_alias(own.0)).map(|(number, own)| (number, &own.1))
    }

    pub(crate) fn stored(&self, number: usize) -> &Stored {
        &self.stored[number].1
    }

    /// The stored functions that make a difference to the code that calls them.
    pub(crate) fn functions(&self) -> impl Iterator<Item = &Stored> {
        let matters = |own: &Effects| own.touches_tree || !own.throws.is_empty() || !own.callbacks.is_empty();
        self.stored.iter().map(|entry| &entry.1).filter(move |stored| matters(&stored.effects))
    }

    pub(crate) fn all(&self, mark: &Mark) -> impl Iterator<Item = &Name> + use<'_> {
        self.marked.get(mark).into_iter().flatten()
    }

    pub(crate) fn constants(&self, attribute: &Name) -> BTreeSet<&Constant> {
        self.feeding(attribute).into_iter().filter_map(|own| self.constants.get(own)).flatten().collect()
    }

    fn may_be_null(&self, attribute: &Name) -> bool {
        let Some(nulls) = self.marked.get(&Mark::GivenNull) else { return false };
        self.feeding(attribute).into_iter().any(|own| nulls.contains(own))
    }

    /// The attribute itself, and all that are copied to it.
    fn feeding<'a>(&'a self, attribute: &'a Name) -> Vec<&'a Name> {
        let mut attributes = vec![attribute];
        let mut done = 0;
        while let Some(&next) = attributes.get(done) {
            self.all(&Mark::CopiedTo(next.clone())).for_each(|from| add_new(&mut attributes, from));
            done += 1;
        }
        attributes
    }

    fn size_of_answer(&self, question: &Question) -> usize {
        match question {
            Question::StoredIn(home) => self.stored_in(home).count(),
            Question::Functions => self.functions().count(),
            Question::Is(name, mark) => self.marked.get(mark).is_some_and(|names| names.contains(name)).into(),
            Question::MayBeNull(attribute) => self.may_be_null(attribute).into(),
            Question::All(mark) => self.all(mark).count(),
            Question::Constants(attribute) => self.constants(attribute).len(),
        }
    }
}
