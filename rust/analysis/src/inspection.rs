//! What the rules look at: a solved language, with its faults gathered by the access that the user wrote.

use std::collections::{BTreeMap, BTreeSet};

use nlgcheck_model::{
    Access, Action, ActionId, CodePoint, Language, Name, Op, ProductionId, Reach, RoleId, Site, SiteId, Target, Watch,
    Whence,
};

use crate::explain::Explainer;
use crate::solver::{Evidence, Fault, FaultKind, Solver};
use crate::verdict::{Judged, Reason, Verdict, judge};
use crate::{Anchor, Detail, Finding, Rule, Witness};

/// One access in the source. It has a site for each production shape, and in each action that runs its closure.
pub type AccessKey<'a> = (&'a Name, &'a CodePoint, Option<&'a CodePoint>, Option<&'a Name>);

pub fn access_key(action: &Action, site: SiteId) -> AccessKey<'_> {
    let site = &action.sites[site];
    (
        site.written_in.as_ref().unwrap_or(&action.class),
        &site.at,
        site.helper.as_ref().map(|helper| &helper.1),
        site.name.as_ref(),
    )
}

pub struct Inspection<'a> {
    pub language: &'a Language,
    pub solver: Solver<'a>,
    detail: Detail,
    /// Rules take theirs out.
    verdicts: Vec<Judged<'a>>,
    /// Each access that is not proved, and whether the doubt is about its type.
    faulty: BTreeSet<(AccessKey<'a>, bool)>,
    /// By action: where it is bound.
    pub uses: Vec<Vec<(ProductionId, RoleId)>>,
    /// `None` if there is no fault.
    explainer: Option<Explainer<'a>>,
}

pub type FaultFilter = fn(&FaultKind) -> bool;

impl<'a> Inspection<'a> {
    pub fn new(mut solver: Solver<'a>, evidence: &'a Evidence, detail: Detail, watch: &'a Watch) -> Self {
        let language = solver.prepared.language;
        let mut accesses = BTreeMap::<_, Vec<_>>::new();
        for fault in &evidence.faults {
            let is_cast = matches!(fault.kind, FaultKind::BadCast { .. });
            accesses
                .entry((access_key(&language.actions[fault.running.action], fault.site), is_cast))
                .or_default()
                .push(fault);
        }
        let mut uses = vec![Vec::new(); language.actions.len()];
        language
            .bindings()
            .for_each(|(production, binding)| uses[binding.action.index()].push((production, binding.role)));
        let mut explainer = (!accesses.is_empty()).then(|| Explainer::new(language, evidence, detail, watch));
        let mut verdicts = Vec::new();
        let mut faulty = BTreeSet::new();
        for (access, faults) in accesses {
            if let Some(judged) = explainer.as_mut().and_then(|explainer| judge(&mut solver, explainer, faults)) {
                verdicts.push(judged);
                faulty.insert(access);
            }
        }
        Self { language, solver, detail, verdicts, faulty, uses, explainer }
    }

    /// Whether a sharper solution may remove a finding, or show a program for it. With an error the build fails anyway,
    /// so then only a fault on another attribute is worth that.
    pub fn has_unfounded_finding(&self) -> bool {
        let is_confirmed = |own: &Judged| matches!(&own.verdict, Verdict::Error(Some(witness)) if witness.confirmed);
        let has_error = self.verdicts.iter().any(is_confirmed);
        let is_unfounded = |own: &Judged| match own.verdict {
            Verdict::Doubt(Reason::Unknown) => !has_error,
            Verdict::Doubt(Reason::NoFailingProgram) | Verdict::Error(Some(Witness { confirmed: false, .. })) => {
                !self.explainer.as_ref().is_some_and(|explainer| explainer.follows_error(own.faults[0]))
            }
            _ => false,
        };
        self.verdicts.iter().any(is_unfounded)
    }

    pub fn has_fault_without_program(&self) -> bool {
        self.verdicts.iter().any(|own| matches!(own.verdict, Verdict::Doubt(Reason::NoFailingProgram)))
    }

    pub fn site_of(&self, fault: &Fault) -> &'a Site {
        &self.language.actions[fault.running.action].sites[fault.site]
    }

    /// The errors of the kind that `filter` picks, each made by `describe` from its faults, and then explained.
    pub fn errors(&mut self, filter: FaultFilter, describe: fn(&mut Self, &[&Fault]) -> Finding) -> Vec<Finding> {
        let is_wanted = |own: &mut Judged| matches!(own.verdict, Verdict::Error(_)) && filter(&own.faults[0].kind);
        let errors: Vec<_> = self.verdicts.extract_if(.., is_wanted).collect();
        let explain = |Judged { faults, verdict }: Judged| {
            let mut finding = describe(self, &faults);
            finding.trials = self.trials(&faults);
            if let Verdict::Error(witness) = verdict {
                finding.witness = witness;
            }
            if let Some(explainer) = self.explainer.as_ref().filter(|_| self.detail != Detail::Verdicts) {
                explainer.explain_absence(&mut self.solver, &faults, &mut finding);
            }
            if let Some(blamed @ [first, ..]) = finding.witness.as_ref().map(|witness| &witness.blamed[..]) {
                (finding.cause, finding.related) = (vec![first.anchor.clone()], blamed.to_vec());
            }
            finding
        };
        errors.into_iter().map(explain).collect()
    }

    /// The accesses that are neither proved nor errors. One that may lack its attribute gets no second doubt for its cast.
    pub fn doubts(&mut self) -> Vec<(Vec<&'a Fault>, Reason)> {
        let language = self.language;
        let doubt =
            |own: Judged<'a>| if let Verdict::Doubt(reason) = own.verdict { Some((own.faults, reason)) } else { None };
        let mut doubts: Vec<_> =
            self.verdicts.extract_if(.., |own| matches!(own.verdict, Verdict::Doubt(_))).filter_map(doubt).collect();
        doubts.retain(|(faults, _)| {
            let access = access_key(&language.actions[faults[0].running.action], faults[0].site);
            !matches!(faults[0].kind, FaultKind::BadCast { .. }) || self.is_defined(access)
        });
        doubts
    }

    pub fn trials(&mut self, faults: &[&Fault]) -> Vec<String> {
        let explainer = self.explainer.as_mut().filter(|_| self.detail == Detail::Trials);
        explainer.map(|explainer| explainer.trials(&mut self.solver, faults)).unwrap_or_default()
    }

    pub fn is_defined(&self, access: AccessKey<'a>) -> bool {
        !self.faulty.contains(&(access, false))
    }

    pub fn is_typed(&self, access: AccessKey<'a>) -> bool {
        !self.faulty.contains(&(access, true))
    }

    /// The places that would settle a doubt about an attribute's presence.
    pub fn cause_of_doubt(&mut self, faults: &[&Fault], reason: &Reason) -> Vec<Anchor> {
        if let Reason::Unknown = reason {
            let lost = self.operations(|_, op| matches!(op, Op::Unanalysed { .. }).then_some(()));
            return lost.into_iter().map(|(action, site, ())| Anchor::Site(action, site)).collect();
        }
        let mut finding = self.finding_for(crate::rules::ALL[0], faults[0], String::new(), "");
        if let Some(explainer) = self.explainer.as_ref().filter(|_| self.detail != Detail::Verdicts) {
            explainer.explain_absence(&mut self.solver, faults, &mut finding);
        }
        finding.cause
    }

    /// An `eval` of a stored node, in an earlier role that writes the missing attribute.
    pub fn earlier_eval_of_guest(&self, fault: &Fault) -> Option<Anchor> {
        let FaultKind::Missing { attribute, .. } = fault.kind else { return None };
        let passes = &self.solver.prepared.passes[..self.language.pass_of(fault.running.role)?];
        let writes_it = |role| {
            let plan = self.language.pass_of(role).and_then(|pass| passes.get(pass));
            plan.is_some_and(|plan| plan.guests.written_in_guests.contains_key(&attribute))
        };
        let is_stored = |op: &Op| matches!(op, Op::Fetch { from: Whence::Stored { .. }, .. });
        let evals = self.operations(|action, op| {
            let is_of_guest = matches!(op, Op::Eval { slot, .. } if slot.is_guest());
            (is_of_guest
                && self.uses[action.index()].iter().any(|own| writes_it(own.1))
                && self.language.actions[action].ops().any(is_stored))
            .then_some(())
        });
        evals.first().map(|&(action, site, ())| Anchor::Site(action, site))
    }

    /// The operations of the actions that run, one for each access, for which `pick` has something to say.
    pub fn operations<T>(&self, pick: impl Fn(ActionId, &'a Op) -> Option<T>) -> Vec<(ActionId, SiteId, T)> {
        let mut picked = BTreeMap::new();
        for id in self.language.action_ids() {
            let action: &'a Action = &self.language.actions[id];
            let guard = action.guard.iter().filter(|_| self.solver.seen.was_considered[id.index()]);
            for op in
                guard.chain(self.solver.seen.has_run[id.index()].then_some(&action.body)).flat_map(|flow| flow.ops())
            {
                if let Some((site, value)) = op.site().and_then(|site| Some((site, pick(id, op)?))) {
                    picked.entry(access_key(action, site)).or_insert((id, site, value));
                }
            }
        }
        picked.into_values().collect()
    }

    /// A finding at a site, whose subject is the action's production.
    pub fn finding(
        &self,
        rule: &'static Rule,
        (action, site): (ActionId, SiteId),
        message: String,
        label: String,
    ) -> Finding {
        let (action, site) = self.language.written_at(action, site);
        let uses = &self.uses[action.index()];
        let subject = uses.iter().map(|used| self.language.grammar.describe(used.0)).min().unwrap_or_default();
        let site_data = &self.language.actions[action].sites[site];
        let mut finding = Finding::new(rule, message, Anchor::Site(action, site).says(label), subject);
        finding.role = uses.first().map(|used| self.language.roles[used.1].clone());
        finding.attribute = site_data.name.clone().filter(|_| site_data.access != Access::Call);
        finding
    }

    /// A finding at a fault's access. `verb` says what the action does there.
    pub fn finding_for(&self, rule: &'static Rule, fault: &Fault, message: String, verb: &str) -> Finding {
        let role = &self.language.roles[fault.running.role];
        let mut finding =
            self.finding(rule, (fault.running.action, fault.site), message, format!("{verb} in role `{role}`"));
        finding.role = Some(role.clone());
        if let Some(Target::Node(slot, _)) = self.target_of(fault)
            && !slot.is_guest()
        {
            finding.subject += &format!(" [{}]", slot.0);
        }
        finding
    }

    pub fn op_of(&self, fault: &Fault) -> &'a Op {
        fault.op(self.language)
    }

    fn target_of(&self, fault: &Fault) -> Option<Target> {
        self.language.actions[fault.running.action].ops().find_map(|op| match op {
            Op::Read { target, site, .. } if *site == fault.site => Some(*target),
            _ => None,
        })
    }

    /// The access as a message names it: "`value` on `Term`", or "`$$Env`".
    pub fn describe_access(&self, fault: &Fault) -> (String, String) {
        let (grammar, name) = (&self.language.grammar, self.site_of(fault).name.as_deref().unwrap_or_default());
        let node = |slot| &grammar.nonterminals[grammar.productions[fault.frame.production].nonterminal_at(slot)].name;
        let place = match self.target_of(fault) {
            None => return (format!("`$${name}`"), String::new()),
            Some(Target::Unknown) => " on a node outside this production".into(),
            Some(Target::Node(slot, _)) if slot.is_guest() => match fault.frame.guest(slot) {
                Some(guest) => format!(" on `{}`", grammar.nonterminals[self.solver.nonterminal_of(guest)].name),
                None => String::new(),
            },
            Some(Target::Node(slot, Reach::Itself | Reach::Own)) => format!(" on `{}`", node(slot)),
            Some(Target::Node(slot, Reach::Child(_))) => format!(" on a child of `{}`", node(slot)),
            Some(Target::Node(slot, Reach::Elements)) => format!(" on an element of `{}`", node(slot)),
        };
        (format!("`{name}`"), place)
    }
}
