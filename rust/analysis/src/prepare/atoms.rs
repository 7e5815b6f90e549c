//! Reduces the values that can reach an attribute to a few *atoms*, so that a set of values is a bit mask.
//!
//! Two values are one atom if no test or cast tells them apart. A computed value becomes one atom for each way that
//! the tests on it can come out, so a test never has to refine anything: it only picks atoms.

use indexmap::IndexSet;
use nlgcheck_model::{CastKind, Constant, Name, Test, Types, Value, Verdict, erased};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub type Mask = u128;

pub const ALL: Mask = Mask::MAX;
pub const ABSENT: Mask = 1;
/// Absent, unless we are wrong about code that we could not follow.
pub const UNSURE: Mask = 1 << 1;
/// A value from unseen code.
pub const ANY: Mask = 1 << 2;
/// Stands in for a value whose read has already been reported.
pub const POISON: Mask = 1 << 3;
/// Not a value, but a mark on the others: they may have been replaced, so a cast that they fail is not certain to fail.
pub const TOUCHED: Mask = 1 << 4;
/// A value read from a node that was lost. The warning about that node covers its casts.
pub const UNCHECKED: Mask = 1 << 5;
pub const MISSING: Mask = ABSENT | UNSURE;
const FIRST_ATOM: usize = 6;
pub const MAX_ATOMS: usize = Mask::BITS as usize - FIRST_ATOM;

/// What is done with the values of attributes that copies connect.
#[derive(Default)]
pub struct Usage<'a> {
    pub values: IndexSet<Value, FxBuildHasher>,
    pub tests: IndexSet<&'a Test, FxBuildHasher>,
    pub casts: IndexSet<(&'a Name, &'a CastKind), FxBuildHasher>,
    /// Whether values of two classes are two atoms, even if no test or cast tells them apart.
    pub keeps_classes: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TestMasks {
    pub may_hold: Mask,
    pub may_fail: Mask,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct CastMasks {
    pub fails: Mask,
    pub unproven: Mask,
    /// What an unproven value is once it has passed.
    pub narrowed: Mask,
    /// The atom that stands for nothing but null, which passes any check of its class.
    pub null: Mask,
}

impl CastMasks {
    pub fn after_passing(&self, values: Mask) -> Mask {
        if values & self.unproven == 0 { values } else { values & !self.unproven | self.narrowed }
    }
}

#[derive(Default)]
pub struct Atoms {
    pub values: FxHashMap<Value, Mask>,
    pub tests: FxHashMap<Test, TestMasks>,
    pub casts: FxHashMap<(Name, CastKind), CastMasks>,
    /// The atoms, grouped by how the tests come out.
    pub classes: Vec<Mask>,

    /// Whether there were more atoms than bits, and the rest became [`ANY`].
    overflowed: bool,
}

/// How each test and each cast comes out, and the class if that is kept.
type Behaviour<'a> = (Vec<Verdict>, Vec<Verdict>, Option<&'a str>);

/// One of the things that a declared value may turn out to be.
#[derive(Clone)]
struct Case<'a> {
    declared: &'a Value,
    actual: Value,
    /// For each tested class that is unrelated to `actual`, as an interface can be: whether the value is of that too.
    others: Vec<(&'a Name, bool)>,
}

/// With more unrelated classes, their combinations are too many, and a test for one goes both ways.
const MAX_UNRELATED: usize = 3;

impl Atoms {
    /// If there are more atoms than bits, the last tests are given up. Each then goes either way, where a value's type allows both.
    pub fn new(mut usage: Usage, types: &Types) -> Self {
        let mut given_up = Vec::new();
        let mut atoms = Self::telling_apart(&usage, types);
        while atoms.overflowed && !usage.tests.is_empty() {
            given_up.extend(usage.tests.split_off(usage.tests.len() / 2));
            atoms = Self::telling_apart(&usage, types);
        }
        for test in given_up {
            let unless = |excluded: Verdict| {
                let possible = atoms.values.iter().filter(|entry| types.test(entry.0, test) != excluded);
                possible.fold(ANY | POISON | UNCHECKED, |all, entry| all | entry.1)
            };
            // A computed value is taken to be no null, but one of its atoms may stand for a null.
            let may_fail = if matches!(test, Test::InstanceOf(_)) { !TOUCHED } else { unless(Verdict::Always) };
            let masks = TestMasks { may_hold: unless(Verdict::Never), may_fail };
            atoms.tests.insert(test.clone(), masks);
        }
        atoms
    }

    fn telling_apart(usage: &Usage, types: &Types) -> Self {
        let checked = || usage.casts.iter().filter(|cast| *cast.1 == CastKind::Checked).map(|cast| cast.0);
        let has_downcast =
            usage.values.iter().any(|value| checked().any(|class| types.cast(value, class) == Verdict::Maybe));
        let narrowed: Vec<_> = checked().filter(|_| has_downcast).map(|class| Value::Instance(class.clone())).collect();

        let mut atoms = Self::default();
        let mut behaviours = IndexSet::<Behaviour, FxBuildHasher>::default();
        for value in usage.values.iter().chain(&narrowed) {
            let mut mask = 0;
            for case in cases(value, usage, types) {
                let tests = usage.tests.iter().map(|test| case.test(test, types)).collect();
                let casts = usage.casts.iter().map(|(class, kind)| case.cast(class, kind, types)).collect();
                mask |= bit(behaviours
                    .insert_full((tests, casts, value.generic_class().filter(|_| usage.keeps_classes)))
                    .0)
                .unwrap_or(ANY);
                behaviours.truncate(MAX_ATOMS);
            }
            atoms.overflowed |= mask & ANY != 0;

            atoms.values.insert(value.clone(), mask);
        }

        let select = |accepts: &dyn Fn(&Behaviour) -> bool| {
            behaviours
                .iter()
                .enumerate()
                .filter(|atom| accepts(atom.1))
                .filter_map(|atom| bit(atom.0))
                .fold(0, |mask, bit| mask | bit)
        };
        for (index, &test) in usage.tests.iter().enumerate() {
            let unknown = if *test == Test::LiteralNull { 0 } else { ANY | POISON | UNCHECKED };
            let may_hold = select(&|atom| atom.0[index] != Verdict::Never) | unknown;
            let may_fail = select(&|atom| atom.0[index] != Verdict::Always) | ANY | POISON | UNCHECKED;
            atoms.tests.insert(test.clone(), TestMasks { may_hold, may_fail });
        }
        let atoms_of = |is_null: bool| {
            let values = atoms.values.iter().filter(|own| (*own.0 == Value::Constant(Constant::Null)) == is_null);
            values.fold(0, |all, own| all | own.1)
        };
        let null = atoms_of(true) & !atoms_of(false);
        for (index, &(class, kind)) in usage.casts.iter().enumerate() {
            let fails = select(&|atom| atom.1[index] == Verdict::Never);
            let unproven = select(&|atom| atom.1[index] == Verdict::Maybe);
            let narrowed = atoms.values.get(&Value::Instance(class.clone())).copied().unwrap_or(POISON);
            atoms.casts.insert((class.clone(), kind.clone()), CastMasks { fails, unproven, narrowed, null });
        }
        atoms.classes = behaviours.iter().map(|one| select(&|other| other.0 == one.0)).collect();
        atoms.classes.sort_unstable();
        atoms.classes.dedup();
        atoms
    }

    /// Whether a cast may fail, so that it is worth remembering where values came from.
    pub fn may_fail(&self) -> bool {
        self.casts.iter().any(|((_, kind), cast)| {
            cast.fails != 0
                || cast.unproven != 0 && !matches!(kind, CastKind::Arguments | CastKind::Content | CastKind::NotNull(_))
        })
    }
}

pub fn bit(atom: usize) -> Option<Mask> {
    Mask::checked_shl(1, (FIRST_ATOM + atom) as u32)
}

/// Each tested constant and subtype that `declared` may be, and the value that is none of them.
fn cases<'a>(declared: &'a Value, usage: &Usage<'a>, types: &Types) -> Vec<Case<'a>> {
    let mut actual = IndexSet::<Value, FxBuildHasher>::default();
    let open_tests = usage.tests.iter().filter(|test| types.test(declared, test) == Verdict::Maybe);
    let candidates = open_tests.filter_map(|test| match test {
        Test::Equals(constant) => Some(Value::Constant(constant.clone())),
        Test::InstanceOf(class) => Some(Value::Instance(class.clone())),
        Test::LiteralNull | Test::Interned | Test::Less(_) => None,
    });
    let mut pending: Vec<_> = candidates.chain([declared.clone()]).collect();
    let mut opened = Vec::new();
    while let Some(candidate) = pending.pop() {
        if let Value::Instance(class) = &candidate
            && let cases @ [_, ..] = types.cases(erased(class))
        {
            if !opened.contains(class) {
                pending.extend(cases.iter().cloned().map(Value::Instance));
                opened.push(class.clone());
            }
            continue;
        }
        let listed = candidate
            .class()
            .filter(|_| !matches!(candidate, Value::Constant(_)))
            .and_then(|class| types.all_values(class));
        actual.extend(listed.map_or_else(|| vec![candidate], |all| all.into_iter().map(Value::Constant).collect()));
    }
    let cases = actual.into_iter().map(|actual| Case { declared, actual, others: Vec::new() });
    cases.flat_map(|case| case.combinations(usage, types)).collect()
}

impl<'a> Case<'a> {
    fn combinations(self, usage: &Usage<'a>, types: &Types) -> Vec<Self> {
        let open = usage.tests.iter().filter(|test| self.test(test, types) == Verdict::Maybe);
        let unrelated: Vec<_> =
            open.filter_map(|&test| if let Test::InstanceOf(class) = test { Some(class) } else { None }).collect();
        if unrelated.len() > MAX_UNRELATED {
            return vec![self];
        }
        let with = |chosen: usize| {
            let others = unrelated.iter().enumerate().map(|(index, &class)| (class, chosen & 1 << index != 0));
            Self { others: others.collect(), ..self.clone() }
        };
        (0..1 << unrelated.len()).map(with).collect()
    }

    fn test(&self, test: &Test, types: &Types) -> Verdict {
        if let Some(other) =
            self.others.iter().find(|other| matches!(test, Test::InstanceOf(class) if class == other.0))
        {
            return other.1.into();
        }
        let is_null = self.actual == Value::Constant(Constant::Null);
        match (types.test(self.declared, test), types.test(&self.actual, test), test) {
            (declared, _, Test::LiteralNull | Test::Interned) => declared,
            (_, actual, _) if is_null => actual,
            (declared @ (Verdict::Always | Verdict::Never), ..) => declared,
            (_, actual @ (Verdict::Always | Verdict::Never), _) => actual,
            (.., Test::Less(_)) => Verdict::Maybe,
            // A value that passes the test has a case of its own, which covers this one unless their types are unrelated.
            (.., Test::InstanceOf(class)) if self.actual != *self.declared && !self.is_above(class, types) => {
                Verdict::Maybe
            }
            _ => Verdict::Never,
        }
    }

    fn is_above(&self, class: &Name, types: &Types) -> bool {
        self.actual.class().is_some_and(|own| types.cast(&Value::Instance(class.clone()), own) == Verdict::Always)
    }

    /// Only the declared type can make a failure certain: the case itself is a guess.
    fn cast(&self, class: &str, kind: &CastKind, types: &Types) -> Verdict {
        let others = self.others.iter().filter(|other| other.1).map(|other| Value::Instance(other.0.clone()));
        if others.chain([self.actual.clone()]).any(|own| types.demand(&own, class, kind) == Verdict::Always) {
            Verdict::Always
        } else {
            types.demand(self.declared, class, kind)
        }
    }
}
