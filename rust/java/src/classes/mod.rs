//! Questions about the class path, each answered once. What cannot be read counts as absent, so that every question has
//! an answer. Whoever uses the answers must pass the result through [`Classes::unless_damaged`].

mod fields;
mod generics;
mod overrides;
mod own;
mod subclasses;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use anyhow::{Result, anyhow};
use nlgcheck_jvm::generics::ClassSignature;
use nlgcheck_jvm::{
    Ancestry, Call, Class, ClassPath, Code, JavaType, Member, Memo, Method, Name, OBJECT, Origin, ResolvedMethod,
    Signature,
};
use nlgcheck_model::{LABEL_MARK, TypeInfo, erased};

pub use self::fields::FieldInfo;
use self::generics::GenericMethod;
pub use self::generics::Instance;
use self::own::Area;
use self::subclasses::Index;
use crate::Type;
use crate::effects::{Callee, Effects};
use crate::initializer::Initializer;
use crate::library::table::{Row, is_family};
use crate::names::{internal_name, source_name};

const MAX_SEALED_CASES: usize = 64;

/// What the interpreter must know of the host's framework before any run.
#[derive(Clone, Copy)]
pub struct Framework {
    /// Its classes may be absent, and their code is never followed.
    pub owns: fn(&str) -> bool,
    /// Whether only the host can make sense of this call, so that code which makes it must be followed.
    pub touches_tree: fn(&Member) -> bool,
    /// Whether such a call may do more than read.
    pub changes_tree: fn(&Member) -> bool,
    /// Whether an instance of this class leads to the tree.
    pub is_tree: fn(&str) -> bool,
    /// Whether this is the class of the exception for a missing attribute.
    pub is_missing_attribute: fn(&str) -> bool,
    /// One name for a class that the framework has in several versions.
    pub canonical: fn(&Name) -> Name,
    /// For an entry point such as an action, or a class nested in one: the entry point.
    pub entry_of: fn(&str) -> Option<&str>,
}

impl Framework {
    pub(crate) fn takes_tree(&self, signature: &Signature) -> bool {
        signature.parameters.iter().any(|own| matches!(own, JavaType::Reference(class) if (self.is_tree)(class)))
    }
}

pub struct Classes {
    pub path: ClassPath,
    pub(crate) framework: Framework,
    /// Whether more actions than those at hand will run, as around a library. They may throw own exceptions too.
    pub is_open: bool,
    jars_with_entry_points: Vec<Origin>,
    /// The areas of jars that have turned out to be own code.
    adopted: RwLock<Arc<Vec<Area>>>,
    pub(crate) memos: Memos,
    /// The errors met so far. They are sorted, so that the one reported does not depend on the threads' timing.
    damage: Mutex<BTreeSet<String>>,
}

#[derive(Default)]
pub(crate) struct Memos {
    ancestries: Memo<Name, Arc<Ancestry>>,
    indices: Memo<Area, Arc<Index>>,
    is_small: Memo<Area, bool>,
    uses_framework: Memo<Name, bool>,
    resolved: Memo<Member, Option<ResolvedMethod>>,
    overrides: Memo<Name, Arc<[ResolvedMethod]>>,
    functional_methods: Memo<Name, Option<Arc<Call>>>,
    generic_methods: Memo<Member, Option<Arc<GenericMethod>>>,
    signatures: Memo<Name, Arc<ClassSignature>>,
    fields: Memo<Member, Option<Arc<FieldInfo>>>,
    carriers: Memo<Type, bool>,
    pub rows: Memo<Member, Row>,
    // These are kept by generation.
    subclasses: Memo<(usize, Name), Arc<[Arc<Class>]>>,
    stable_fields: Memo<(usize, Name), bool>,
    override_throws: Memo<(usize, Name), bool>,
    pub effects: Memo<(usize, Callee), Arc<Effects>>,
    pub initializers: Memo<(usize, Name), Arc<Initializer>>,
}

impl Classes {
    /// The marker of `path` must be in the name of each entry point.
    pub fn new(path: ClassPath, framework: Framework) -> Self {
        let (jars_with_entry_points, (adopted, memos, damage)) = (path.marked_jars().collect(), Default::default());
        Self { path, framework, is_open: false, jars_with_entry_points, adopted, memos, damage }
    }

    /// `result`, unless something that it may rest on could not be read.
    pub fn unless_damaged<T>(&self, result: Result<T>) -> Result<T> {
        let damage = self.damage.lock().unwrap_or_else(PoisonError::into_inner);
        damage.first().map_or(result, |error| Err(anyhow!("{error}")))
    }

    pub(crate) fn note_damage(&self, error: anyhow::Error) {
        self.damage.lock().unwrap_or_else(PoisonError::into_inner).insert(format!("{error:#}"));
    }

    pub(crate) fn or_absent<T: Default>(&self, read: Result<T>) -> T {
        read.map_err(|error| self.note_damage(error)).unwrap_or_default()
    }

    pub(crate) fn code(&self, method: &ResolvedMethod) -> Option<Arc<Code>> {
        self.or_absent(method.code())
    }

    pub(crate) fn signature(&self, method: &Method) -> Signature {
        self.or_absent(Signature::parse(&method.descriptor))
    }

    pub fn class(&self, name: &str) -> Option<Arc<Class>> {
        if (self.framework.owns)(name) { None } else { self.or_absent(self.path.class(name)) }
    }

    pub fn ancestry(&self, class: &Name) -> Arc<Ancestry> {
        let alone = || Ancestry { names: vec![class.clone()], classes: Vec::new() };
        let read = || self.or_absent(self.path.ancestry(class, self.framework.owns).map(Some));
        self.memos.ancestries.get_or(class, || Arc::new(read().unwrap_or_else(alone)))
    }

    /// False also where a supertype is absent.
    pub fn is_subtype(&self, class: &Name, of: &str) -> bool {
        if **class == *of || of == OBJECT {
            return true;
        }
        let class = &(self.framework.canonical)(class);
        **class == *of || !class.starts_with('[') && self.ancestry(class).includes(of)
    }

    /// A method of `class` or of its supertypes.
    pub fn method(&self, class: &Arc<Class>, accepts: impl Fn(&Method) -> bool) -> Option<ResolvedMethod> {
        // Its own ancestry would keep the class in memory, which matters for those that are read only once.
        let start = class.superclass.as_ref().filter(|_| class.interfaces.is_empty()).unwrap_or(&class.name);
        ResolvedMethod::declared_in(class, |method| !method.flags.is_abstract() && accepts(method))
            .or_else(|| self.ancestry(start).resolve(accepts))
    }

    /// The code outside the JDK that an instance of exactly `class` runs for `called`.
    pub(crate) fn resolve(&self, class: &Name, called: &Member) -> Option<ResolvedMethod> {
        if class.starts_with("java/") || class.starts_with('[') || (self.framework.owns)(class) {
            return None;
        }
        let find = || self.resolve_in(&self.class(class)?, called);
        self.memos.resolved.get_or(&Member { owner: class.clone(), ..called.clone() }, find)
    }

    pub(crate) fn resolve_in(&self, class: &Arc<Class>, called: &Member) -> Option<ResolvedMethod> {
        let found = self.method(class, |method| method.name == called.name && method.descriptor == called.descriptor);
        found.filter(|found| found.class.origin != Origin::Jdk && self.code(found).is_some())
    }

    /// A call of the only abstract method of a functional interface.
    pub(crate) fn functional_method(&self, interface: &Name) -> Option<Arc<Call>> {
        self.memos.functional_methods.get_or(interface, || {
            let ancestry = self.ancestry(interface);
            ancestry.classes.first().filter(|class| class.flags.is_interface())?;
            let methods = || ancestry.classes.iter().flat_map(|class| &class.methods);
            let implements = |one: &Method, other: &Method| {
                !one.flags.is_abstract() && (&one.name, &one.descriptor) == (&other.name, &other.descriptor)
            };
            let mut open = methods().filter(|method| {
                method.flags.is_abstract()
                    && !matches!(&*method.name, "equals" | "hashCode" | "toString")
                    && !methods().any(|other| implements(other, method))
            });
            let first = open.next().filter(|first| open.all(|other| other.name == first.name))?;
            let (method, signature) = (first.member_of(interface), self.signature(first));
            Some(Arc::new(Call { method, signature, has_receiver: true, is_virtual: true }))
        })
    }

    /// Whether a value of this type may be a node or a closure, or hold one other than in a field of an own class.
    pub(crate) fn may_carry(&self, of_type: &Type) -> bool {
        if of_type.is_immutable() {
            return false;
        }
        self.memos.carriers.get_or(of_type, || {
            if let Some(element) = JavaType::element_of(&of_type.class) {
                return self.may_carry(&Type::of(&element));
            }
            let Some(class) = self.class(&of_type.class) else { return true };
            if self.is_own(&class) {
                let is_container = |above: &Arc<Class>| above.origin != class.origin && above.signature.is_some();
                let ancestry = self.ancestry(&class.name);
                return class.flags.is_interface()
                    || !class.flags.is_enum() && ancestry.classes.iter().any(is_container);
            }
            let may_carry = |argument: &Option<Type>| argument.as_ref().is_none_or(|own| self.may_carry(own));
            of_type.arguments.is_empty() || self.is_function(&class.name) || of_type.arguments.iter().any(may_carry)
        })
    }

    /// The model's entry for `name`, or for its element type. `None` if that is not on the class path.
    pub fn describe_type(&self, name: &str) -> Option<(Name, TypeInfo)> {
        let name = name.trim_end_matches("[]");
        let label = erased(name).split_once(LABEL_MARK);
        let own =
            Type { class: internal_name(label.map_or(erased(name), |parts| parts.0)), ..Type::from_source_name(name) };
        let ancestry = self.ancestry(&own.class);
        let mut info = match ancestry.classes.first() {
            None if (self.framework.owns)(&own.class) => {
                TypeInfo { has_unknown_supertypes: true, is_framework: true, ..TypeInfo::default() }
            }
            None => return None,
            Some(class) => TypeInfo {
                supertypes: Vec::new(),
                has_unknown_supertypes: !ancestry.is_complete(),
                is_framework: false,
                is_interface: class.flags.is_interface(),
                is_final: class.flags.is_final(),
                enum_constants: class.enum_constants().cloned().collect(),
                cases: self.sealed_cases(class).unwrap_or_default(),
                is_own: self.is_own(class),
                shares_instances_with: self.supertypes_of_subclasses(class),
                families: ancestry.names.iter().filter(|name| is_family(name)).cloned().collect(),
            },
        };
        let viewed = |class: &Name| Type { class: class.clone(), arguments: self.view(&own, class) }.source_name();
        info.supertypes = ancestry.names[usize::from(label.is_none())..].iter().map(viewed).collect();
        if label.is_some() {
            info = TypeInfo { is_final: true, is_interface: false, ..info };
        }
        Some((name.into(), info))
    }

    fn sealed_cases(&self, class: &Arc<Class>) -> Option<Vec<Name>> {
        let is_closed = |class: &Class| {
            class.flags.is_abstract() && !class.permitted_subclasses.is_empty() && !class.flags.is_enum()
        };
        let (mut pending, mut cases) = (vec![class.clone()], Vec::new());
        for _ in 0..MAX_SEALED_CASES {
            let Some(next) = pending.pop() else { return is_closed(class).then_some(cases) };
            if !is_closed(&next) {
                cases.push(source_name(&next.name));
                continue;
            }
            pending.extend(next.permitted_subclasses.iter().map(|name| self.class(name)).collect::<Option<Vec<_>>>()?);
        }
        None
    }
}
