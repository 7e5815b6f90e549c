//! One file for each rule: its explanation, its message and its check. `docs/rules.md` is generated from these.

mod bad_attribute_type;
mod bad_position;
mod dynamic_type_check;
mod idle_role;
mod left_recursive_list;
mod missing_attribute;
mod missing_endemic;
mod redundant_copy;
mod stray_position;
mod unanalysed_code;
mod undefined_nonterminal;
mod unproven_attribute;
mod unreachable_action;
mod unused_attribute;

pub(crate) use self::unanalysed_code::past_solver_limit;
use crate::Finding;
use crate::inspection::Inspection;

pub static ALL: [&Rule; 14] = [
    &missing_attribute::RULE,
    &bad_attribute_type::RULE,
    &missing_endemic::RULE,
    &bad_position::RULE,
    &dynamic_type_check::RULE,
    &unproven_attribute::RULE,
    &unanalysed_code::RULE,
    &undefined_nonterminal::RULE,
    &unused_attribute::RULE,
    &unreachable_action::RULE,
    &redundant_copy::RULE,
    &stray_position::RULE,
    &idle_role::RULE,
    &left_recursive_list::RULE,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub severity: Severity,
    /// Whether a language with such a finding falls short of being proved.
    pub denies_proof: bool,
    pub summary: &'static str,
    /// Markdown.
    pub explanation: &'static str,
    pub(crate) check: fn(&mut Inspection) -> Vec<Finding>,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl Rule {
    pub fn named(name: &str) -> anyhow::Result<&'static Self> {
        ALL.into_iter().find(|rule| rule.name == name).ok_or_else(|| {
            let names = ALL.map(|rule| nlgcheck_model::Name::from(rule.name));
            match crate::explain::nearest(name, &names) {
                Some(near) => anyhow::anyhow!("there is no rule `{name}`: did you mean `{near}`?"),
                None => anyhow::anyhow!("there is no rule `{name}`: the rules are {}", names.join(", ")),
            }
        })
    }

    pub fn page(&self) -> String {
        format!("## {}\n\nDefault: {}. {}\n{}", self.name, self.severity.name(), self.summary, self.explanation)
    }
}
