//! From an action's class to its model.

use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use indexmap::IndexMap;
use nlgcheck_java::names::internal_name;
use nlgcheck_java::{Answers, Classes, Facts, Knowledge, Machine, Notes, TooComplex, Type, Unknown};
use nlgcheck_jvm::{Class, Instruction, Literal, Method, ResolvedMethod};
use nlgcheck_model::{Action, CodePoint, Edge, Exit, Flow, Name, Op, Scope, Site, SiteId, Slot};
use rustc_hash::FxBuildHasher;

use crate::host::{ActionHost, Endemics};
use crate::placement::Placement;
use crate::words::{literals, words_of};
use crate::{SourceCasts, runtime};

/// The actions that a module has at one position of one role.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ActionGroup {
    pub module: Name,
    pub role: Name,
    pub position: i32,
    pub count: usize,
    /// `None` if the language never runs them, and then their classes are not read.
    pub placement: Option<Placement>,
}

/// An action, and what the next round needs to know of it.
#[derive(Default)]
pub struct Lifted {
    pub action: Action,
    pub facts: Facts,
    pub answers: Answers,
    /// The classes that its flows number.
    pub exceptions: Vec<Name>,
    pub handlers: Vec<Option<Name>>,
    depends_on_symbols: bool,
}

/// Groups that differ only in their terminals and names, as when one module gives its actions to many operators.
pub struct Twins<'a> {
    /// Each with its number among the language's groups.
    pub groups: Vec<(usize, &'a ActionGroup)>,
}

impl<'a> Twins<'a> {
    pub fn among(groups: &'a [ActionGroup]) -> Vec<Self> {
        let mut by_shape = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (number, group) in groups.iter().enumerate() {
            let shape = group.placement.as_ref().map(Placement::shape);
            by_shape.entry((&group.module, &group.role, group.position, shape)).or_default().push((number, group));
        }
        by_shape.into_values().map(|groups| Self { groups }).collect()
    }

    /// The actions of each group, or of the first alone if they stand for all.
    pub fn lift(&self, lift: impl Fn(&ActionGroup) -> Result<Vec<Lifted>>) -> Result<Vec<Vec<Lifted>>> {
        let mut lifted = Vec::new();
        for (_, group) in &self.groups {
            lifted.push(lift(group)?);
            if lifted[0].iter().all(|action| !action.depends_on_symbols) {
                break;
            }
        }
        Ok(lifted)
    }
}

impl ActionGroup {
    pub fn lift(
        &self,
        classes: &Classes,
        casts: &SourceCasts,
        endemics: &Arc<Endemics>,
        knowledge: &Knowledge,
    ) -> Result<Vec<Lifted>> {
        let class_name = |variant| runtime::action_class(&self.module, &self.role, self.position, variant);
        let blank = |variant| Action {
            class: class_name(variant).into(),
            module: self.module.clone(),
            role: self.role.clone(),
            position: self.position,
            ..Action::default()
        };
        let Some(placement) = &self.placement else {
            return Ok(vec![Lifted { action: blank(None), ..Lifted::default() }]);
        };
        let read = |variant| {
            let name = internal_name(&class_name(variant));
            let missing = || {
                format!(
                    "the action class {name}.class of module `{}` is not on the class path: clean and rebuild the module",
                    self.module
                )
            };
            classes.path.read(&name)?.map(Arc::new).with_context(missing)
        };
        let lift_one = |class: Arc<Class>, variant| {
            let written = casts.get(&(self.module.clone(), self.role.clone(), self.position));
            let written = written.map_or(Ok(Vec::new()), |casts| casts.of(classes, &class))?;
            lift(
                classes,
                &class,
                &ActionHost::new(&class.name, placement, endemics, written),
                knowledge,
                blank(variant),
            )
        };
        // The module's declaration says which classes count, so those left over from earlier builds are never read.
        if self.count == 1 {
            let class = read(None)?;
            if class.superclass.as_deref() != Some(runtime::MULTI_ACTION) {
                return Ok(vec![lift_one(class, None)?]);
            }
        }
        (0..self.count).map(|variant| lift_one(read(Some(variant))?, Some(variant))).collect()
    }
}

fn lift(
    classes: &Classes,
    class: &Arc<Class>,
    host: &ActionHost,
    knowledge: &Knowledge,
    blank: Action,
) -> Result<Lifted> {
    let takes_context = |method: &Method| {
        let parameter = method.descriptor.strip_prefix("(L").and_then(|rest| rest.split_once(";)"));
        parameter.is_some_and(|(class, _)| runtime::is_context(class))
    };
    let find = |name: &str| classes.method(class, |method| *method.name == *name && takes_context(method));
    let apply = find("apply");
    ensure!(
        apply.is_some(),
        "{} has no `apply(Context)`: it comes from a Neverlang older than 2.1, which nlgcheck cannot read. Compile it with a newer one",
        class.origin.describe(&class.name)
    );

    let mut notes = Notes::default();
    let mut flow_of = |method: ResolvedMethod, in_guard: bool| {
        notes.in_guard = in_guard;
        let arguments = |machine: &mut Machine| {
            vec![machine.unknown(Unknown::exact(Type::raw(class.name.clone()))), ActionHost::context()]
        };
        let cause = match Machine::run_within_budget((classes, host, knowledge), &mut notes, &method, arguments) {
            Ok(flow) => return flow,
            Err(TooComplex(cause)) => cause,
        };
        let unseen = &mut *host.unseen.borrow_mut();
        unseen.evaluates = true;
        unseen.writes.names.extend(classes.strings_within(&method));
        unseen_flow(class, cause, in_guard, &mut notes)
    };
    let predicate = find("predicate");
    let is_guarded = !predicate.as_ref().map_or(Ok(true), always_holds)?;
    let predicate = predicate.filter(|_| is_guarded);
    let words = words_of(predicate.iter().chain(&apply))?;
    let guard = predicate.map(|method| flow_of(method, true));
    let body = apply.map(|method| flow_of(method, false)).unwrap_or_default();
    let unseen = host.unseen.take();
    // Copies have no spare room, and a model is kept to the end.
    let action = Action {
        priority: priority(class)?,
        guard: guard.filter(|guard| guard.ops().any(|op| !matches!(op, Op::Branch | Op::Exit(Exit::Return)))),
        body,
        sites: notes.sites.iter().cloned().collect(),
        words,
        literals: literals(class)?,
        lists_attributes: unseen.lists_attributes,
        evaluates_unseen: unseen.evaluates,
        unseen_writes: unseen.writes,
        generic_reads: notes.generic_reads,
        ..blank
    };
    Ok(Lifted {
        action,
        facts: notes.facts,
        answers: notes.answers,
        exceptions: notes.exceptions.into_iter().collect(),
        handlers: notes.handlers,
        depends_on_symbols: host.depends_on_symbols.get(),
    })
}

/// Whether it is the predicate that the compiler writes for an action without a guard.
fn always_holds(predicate: &ResolvedMethod) -> Result<bool> {
    use Instruction::{Invoke, Load, Push, Return, Store};
    Ok(predicate.code()?.is_some_and(|code| match &code.instructions[..] {
        [Load { .. }, Invoke(call), Store { .. }, Push(Literal::Int(1)), Return { .. }] => {
            runtime::is_context(&call.method.owner) && &*call.method.name == "node"
        }
        _ => false,
    }))
}

/// Stands for code that may do anything to its subtree.
fn unseen_flow(class: &Class, cause: &str, in_guard: bool, notes: &mut Notes) -> Flow {
    let at = CodePoint { file: format!("{}.java", class.name).into(), ..CodePoint::default() };
    let site = SiteId::new(notes.sites.insert_full(Site { in_guard, at, ..Site::default() }).0);
    let mut flow = Flow::default();
    let reason = format!("this action is not analysed, since {cause}").into();
    let ops = [
        Op::Unanalysed { reason, site },
        Op::Expose { scope: Scope::Subtree(Slot::HEAD), attribute: None, site },
        Op::Call,
        Op::Branch,
    ];
    let last = ops.into_iter().fold(flow.entry(), |last, op| flow.append(last, Edge::Next, op));
    for exit in [Exit::Return].into_iter().chain(in_guard.then_some(Exit::Reject)) {
        flow.append(last, Edge::Next, Op::Exit(exit));
    }
    flow
}

/// The constructor sets the field `priority` to a constant.
fn priority(class: &Class) -> Result<i32> {
    let Some(code) = class.code_of("<init>")? else { return Ok(i32::MIN) };
    let assigned = code.instructions.windows(2).find_map(|pair| match pair {
        [Instruction::Push(Literal::Int(priority)), Instruction::PutField { field, .. }]
            if &*field.name == "priority" =>
        {
            Some(*priority)
        }
        _ => None,
    });
    Ok(assigned.unwrap_or(i32::MIN))
}
