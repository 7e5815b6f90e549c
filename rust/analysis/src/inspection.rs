//! What the rules look at: a solved language, with its faults gathered by the access that the user wrote.

use std::collections::BTreeMap;

use nlgcheck_model::{
    Action, ActionId, CodePoint, Language, Name, Op, ProductionId, RoleId, Site, SiteId, Target, Timing, Watch,
};

use crate::explain::Explainer;
use crate::solver::{Evidence, Fault, FaultKind, Solver};
use crate::{Anchor, Detail, Finding, Rule};

/// One access in the source. It has a site for each production shape, and for each time that a closure is tried.
pub type AccessKey<'a> = (&'a Name, &'a CodePoint, Option<&'a CodePoint>, Option<&'a Name>);

pub fn access_key<'a>(action: &'a Action, site: &'a Site) -> AccessKey<'a> {
    (&action.class, &site.at, site.helper.as_ref().map(|helper| &helper.1), site.name.as_ref())
}

pub struct Inspection<'a> {
    pub language: &'a Language,
    pub solver: Solver<'a>,
    /// The faults of each access.
    accesses: Vec<Vec<&'a Fault>>,
    /// By action: where it is bound.
    pub uses: Vec<Vec<(ProductionId, RoleId)>>,
    pub explainer: Option<Explainer<'a>>,
}

pub type FaultFilter = fn(&FaultKind) -> bool;

impl<'a> Inspection<'a> {
    pub fn new(solver: Solver<'a>, evidence: &'a Evidence, detail: Detail, watch: &'a Watch) -> Self {
        let language = solver.prepared.language;
        let mut accesses = BTreeMap::<_, Vec<_>>::new();
        for fault in &evidence.faults {
            let action = &language.actions[fault.running.action];
            accesses.entry(access_key(action, &action.sites[fault.site])).or_default().push(fault);
        }
        let mut uses = vec![Vec::new(); language.actions.len()];
        language
            .bindings()
            .for_each(|(production, binding)| uses[binding.action.index()].push((production, binding.role)));
        let explainer =
            (detail == Detail::Explanations && !accesses.is_empty()).then(|| Explainer::new(language, evidence, watch));
        Self { language, solver, accesses: accesses.into_values().collect(), uses, explainer }
    }

    pub fn site_of(&self, fault: &Fault) -> &'a Site {
        &self.language.actions[fault.running.action].sites[fault.site]
    }

    /// The faults among `faults` that make an error.
    fn certain(&self, faults: &[&'a Fault]) -> Vec<&'a Fault> {
        let at = |timing| {
            faults.iter().copied().filter(move |fault| fault.is_certain && self.site_of(fault).timing == timing)
        };
        if self.language.unsupported.iter().any(|unsupported| unsupported.casts_doubt) {
            return Vec::new();
        }
        // A closure may run where it gets away or after the action, so it is wrong only if both are too early.
        let fails_at_escape = at(Timing::AtEscape).next().is_some();
        at(Timing::Direct).chain(at(Timing::AtEnd).filter(|_| fails_at_escape)).collect()
    }

    /// For each access with an error of the kind that `filter` picks, the faults that make it one.
    pub fn errors(&self, filter: FaultFilter) -> Vec<Vec<&'a Fault>> {
        let of_kind = |faults: &Vec<&'a Fault>| {
            self.certain(&faults.iter().copied().filter(|fault| filter(&fault.kind)).collect::<Vec<_>>())
        };
        self.accesses.iter().map(of_kind).filter(|faults| !faults.is_empty()).collect()
    }

    /// For each access, the faults that no error covers: an error about absence says nothing of the cast.
    pub fn doubts(&self) -> Vec<Vec<&'a Fault>> {
        let uncovered = |faults: &Vec<&'a Fault>| {
            let (casts, others): (Vec<_>, Vec<_>) =
                faults.iter().partition(|fault| matches!(fault.kind, FaultKind::BadCast { .. }));
            [others, casts].into_iter().filter(|faults| self.certain(faults).is_empty()).flatten().collect::<Vec<_>>()
        };
        self.accesses.iter().map(uncovered).filter(|faults| !faults.is_empty()).collect()
    }

    /// The operations of the actions that run, one for each access, for which `pick` has something to say.
    pub fn operations<T>(&self, pick: impl Fn(ActionId, &'a Op) -> Option<T>) -> Vec<(ActionId, SiteId, T)> {
        let mut picked = BTreeMap::new();
        for id in self.language.action_ids() {
            let action: &'a Action = &self.language.actions[id];
            let guard = action.guard.iter().filter(|_| self.solver.was_considered[id.index()]);
            for op in guard.chain(self.solver.has_run[id.index()].then_some(&action.body)).flat_map(|flow| flow.ops()) {
                if let Some((site, value)) = op.site().and_then(|site| Some((site, pick(id, op)?))) {
                    picked.entry(access_key(action, &action.sites[site])).or_insert((id, site, value));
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
        let uses = &self.uses[action.index()];
        let subject = uses.iter().map(|used| self.language.grammar.describe(used.0)).min().unwrap_or_default();
        let site_data = &self.language.actions[action].sites[site];
        let mut finding = Finding::new(rule, message, Anchor::Site(action, site).says(label), subject);
        finding.role = uses.first().map(|used| self.language.roles[used.1].clone());
        finding.attribute = site_data.name.clone().filter(|_| site_data.access != nlgcheck_model::Access::Call);
        finding
    }

    /// A finding at a fault's access. `verb` says what the action does there.
    pub fn finding_for(&self, rule: &'static Rule, fault: &Fault, message: String, verb: &str) -> Finding {
        let role = &self.language.roles[fault.running.role];
        let mut finding =
            self.finding(rule, (fault.running.action, fault.site), message, format!("{verb} in role `{role}`"));
        finding.role = Some(role.clone());
        if let Some(Target::Node(slot, _)) = self.target_of(fault) {
            finding.subject += &format!(" [{}]", slot.0);
        }
        finding
    }

    pub fn op_of(&self, fault: &Fault) -> &'a Op {
        let action = &self.language.actions[fault.running.action];
        &action.guard.as_ref().filter(|_| fault.running.in_guard).unwrap_or(&action.body).0[fault.op]
    }

    fn target_of(&self, fault: &Fault) -> Option<Target> {
        self.language.actions[fault.running.action].ops().find_map(|op| match op {
            Op::Read { target, site, .. } if *site == fault.site => Some(*target),
            _ => None,
        })
    }

    /// The access as a message names it: "`value` on `Term`", or "`$$Env`".
    pub fn describe_access(&self, fault: &Fault) -> (String, String) {
        use nlgcheck_model::Reach;
        let (grammar, name) = (&self.language.grammar, self.site_of(fault).name.as_deref().unwrap_or_default());
        let node = |slot| &grammar.nonterminals[grammar.productions[fault.frame.production].nonterminal_at(slot)].name;
        let place = match self.target_of(fault) {
            None => return (format!("`$${name}`"), String::new()),
            Some(Target::Unknown) => " on a node outside this production".into(),
            Some(Target::Node(slot, Reach::Itself)) => format!(" on `{}`", node(slot)),
            Some(Target::Node(slot, Reach::Child(_))) => format!(" on a child of `{}`", node(slot)),
            Some(Target::Node(slot, Reach::Elements)) => format!(" on an element of `{}`", node(slot)),
        };
        (format!("`{name}`"), place)
    }
}
