//! From an action's class to its model.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use nlgcheck_jvm::{Class, Instruction, JavaType, Literal, Method, ResolvedMethod, Signature};
use nlgcheck_model::{
    self as model, Access, Action, CodePoint, Edge, Exit, Flow, Name, Op, Scope, Site, SiteId, Slot, Timing, Watch,
};

use crate::catalog::try_map;
use crate::constants::Constants;
use crate::machine::{Machine, Notes, Placement, Subject, TooComplex, Value};
use crate::names::{internal_name, source_name};
use crate::{Classes, runtime};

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

type Endemics = BTreeMap<Name, model::Value>;

/// An action, and whether it would gain from knowing the language's constants.
type Lifted = (Action, bool);

/// The actions of each group. Those that compare attributes are lifted again once the constants are known.
pub fn lift_all(
    classes: &Classes,
    groups: &[ActionGroup],
    endemics: &Endemics,
    watch: &Watch,
) -> Result<Vec<Vec<Action>>> {
    let lift = |group: &ActionGroup, constants: &Constants| {
        watch.proceed()?;
        group.lift(classes, endemics, constants)
    };
    let mut lifted = try_map(groups, |group| lift(group, &Constants::default()))?;
    let again: Vec<_> = (0..groups.len()).filter(|&index| lifted[index].iter().any(|action| action.1)).collect();
    if !again.is_empty() {
        let constants = Constants::of(lifted.iter().flatten().map(|action| &action.0));
        for (&index, actions) in again.iter().zip(try_map(&again, |&index| lift(&groups[index], &constants))?) {
            lifted[index] = actions;
        }
    }
    Ok(lifted.into_iter().map(|actions| actions.into_iter().map(|action| action.0).collect()).collect())
}

impl ActionGroup {
    fn lift(&self, classes: &Classes, endemics: &Endemics, constants: &Constants) -> Result<Vec<Lifted>> {
        let class_name = |variant| runtime::action_class(&self.module, &self.role, self.position, variant);
        let blank = |variant| Action {
            class: class_name(variant).into(),
            module: self.module.clone(),
            role: self.role.clone(),
            position: self.position,
            ..Action::default()
        };
        let Some(placement) = &self.placement else { return Ok(vec![(blank(None), false)]) };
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
        // The module's declaration says which classes count, so those left over from earlier builds are never read.
        if self.count == 1 {
            let class = read(None)?;
            if class.superclass.as_deref() != Some(runtime::MULTI_ACTION) {
                return Ok(vec![lift(classes, &class, placement, endemics, constants, blank(None))?]);
            }
        }
        (0..self.count)
            .map(|variant| lift(classes, &read(Some(variant))?, placement, endemics, constants, blank(Some(variant))))
            .collect()
    }
}

fn lift(
    classes: &Classes,
    class: &Arc<Class>,
    placement: &Placement,
    endemics: &Endemics,
    constants: &Constants,
    blank: Action,
) -> Result<Lifted> {
    let takes_context = |method: &Method| {
        let parameters = Signature::parse(&method.descriptor).map(|signature| signature.parameters);
        matches!(parameters.as_deref(), Ok([JavaType::Reference(class)]) if runtime::is_context(class))
    };
    let find = |name: &str| classes.method(class, |method| *method.name == *name && takes_context(method));
    let apply = find("apply")?;
    ensure!(
        apply.is_some(),
        "{} has no `apply(Context)`: it comes from a Neverlang older than 2.1, which nlgcheck cannot read. Compile it with a newer one",
        class.origin.describe(&class.name)
    );

    let mut notes = Notes::default();
    let mut flow_of = |method: ResolvedMethod, is_guard: bool| -> Result<Flow> {
        let arguments = vec![Value::exact(&source_name(&class.name)), Value::Context];
        match Machine::run(
            classes,
            Subject::Action { placement, endemics, constants, is_guard },
            &mut notes,
            method,
            arguments,
        ) {
            Ok(lifted) => Ok(lifted.flow),
            Err(error) => Ok(unseen_flow(class, &error.downcast()?, is_guard, &mut notes)),
        }
    };
    let guard = find("predicate")?.map(|method| flow_of(method, true)).transpose()?;
    let body = apply.map(|method| flow_of(method, false)).transpose()?.unwrap_or_default();
    let action = Action {
        priority: priority(class)?,
        guard: guard.filter(|guard| guard.ops().any(|op| !matches!(op, Op::Branch | Op::Exit(Exit::Return)))),
        body,
        sites: notes.sites.into_iter().collect(),
        words: notes.words,
        lists_attributes: notes.lists_attributes,
        evaluates_unseen: notes.evaluates_unseen,
        ..blank
    };
    Ok((action, notes.needs_constants))
}

/// Stands for code that may do anything to its subtree.
fn unseen_flow(class: &Class, cause: &TooComplex, in_guard: bool, notes: &mut Notes) -> Flow {
    let at = CodePoint { file: format!("{}.java", class.name).into(), ..CodePoint::default() };
    let site =
        Site { access: Access::Call, position: None, name: None, in_guard, timing: Timing::Direct, at, helper: None };
    let site = SiteId::new(notes.sites.insert_full(site).0);
    notes.evaluates_unseen = true;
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
