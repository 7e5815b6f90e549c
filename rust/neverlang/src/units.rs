//! What the class of a language, bundle, slice, module or syntax declares.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, ensure};
use nlgcheck_java::{Classes, Facts, Knowledge, Machine, Notes, TooComplex, Unknown, Value};
use nlgcheck_jvm::{Class, Method, Origin, ResolvedMethod, Signature};
use nlgcheck_model::{self as model, Constant, Name, Op, Order, Repetition};

use crate::Passes;
use crate::runtime::{self, UnitKind};
use crate::terms::{Declarations, Itself, Term};

/// A unit declares nothing in a form that we read. The text says which, and what to do.
#[derive(Debug)]
pub struct Unreadable(pub String);

impl std::fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Unreadable {}

#[derive(Debug, Default)]
pub struct Unit {
    pub kind: Option<UnitKind>,
    pub jar: Option<Name>,
    /// Slices and bundles.
    pub imports: Vec<Name>,
    pub endemic_slices: Vec<Name>,
    pub passes: Passes,
    /// From old name to new.
    pub renames: BTreeMap<Name, Name>,
    pub has_own_syntax: bool,
    pub syntax_from: Option<Name>,
    pub role_imports: Vec<RoleImport>,
    /// A module's roles, each with the positions of its actions.
    pub roles: Vec<(Name, Vec<i32>)>,
    pub productions: Vec<Production>,
    pub instances: Vec<(Name, model::Value)>,
    pub unsupported: Vec<String>,
    /// What its endemic instances have stored.
    pub facts: Option<Box<Facts>>,
}

#[derive(Debug)]
pub struct RoleImport {
    pub module: Name,
    /// One name, or an alias's two.
    pub names: Vec<Name>,
    /// Whether the definition holds more than names, as a mapping would.
    pub is_adapted: bool,
}

#[derive(Debug)]
pub struct Production {
    pub head: Name,
    pub symbols: Vec<Symbol>,
    /// Whether it names its own way to look attributes up.
    pub has_strategy: bool,
}

#[derive(Debug)]
pub enum Symbol {
    Nonterminal(Name),
    Keyword(Name),
    Regex(Name),
    /// Known only from the source.
    Repeated(Name, Repetition),
    /// Of a form that we do not know, such as EBNF's. Holds the call that made it, and the nonterminals in that.
    Unknown(Name, Vec<Name>),
}

/// The arguments of a call, with varargs spread out.
fn flattened(arguments: &[Value]) -> Vec<&Value> {
    arguments.iter().flat_map(|value| value.items().map_or_else(|| vec![value], flattened)).collect()
}

fn strings(values: &[&Value]) -> Option<Vec<Name>> {
    values.iter().map(|value| value.as_string().cloned()).collect()
}

fn as_term(value: &Value) -> Option<&Term> {
    value.as_foreign()
}

pub fn unit_kind(classes: &Classes, class: &Class) -> Option<UnitKind> {
    classes.ancestry(class.superclass.as_ref()?).names.iter().find_map(|name| UnitKind::of_base_class(name))
}

/// The call named `name` at the start of a chain such as `p(…).setLabel(…)`, and the calls chained to it.
fn chain_start<'a>(value: &'a Value, name: &str) -> Option<(&'a Term, Vec<&'a str>)> {
    let (mut term, mut chained) = (as_term(value)?, Vec::new());
    while &*term.name != name {
        chained.push(&*term.name);
        term = as_term(term.arguments.first()?)?;
    }
    Some((term, chained))
}

impl Unit {
    pub fn read(classes: &Classes, class: &Arc<Class>) -> Result<Self> {
        let jar = if let Origin::Jar(jar) = &class.origin {
            jar.file_name().map(|name| name.to_string_lossy().into())
        } else {
            None
        };
        let mut unit = Self { kind: unit_kind(classes, class), jar, ..Self::default() };
        let Some(kind) = unit.kind else { return Ok(unit) };
        let is_constructor = |method: &Method| &*method.name == "<init>";
        let constructor =
            ResolvedMethod::declared_in(class, |method| is_constructor(method) && &*method.descriptor == "()V");
        let mut methods: Vec<_> =
            constructor.or_else(|| ResolvedMethod::declared_in(class, is_constructor)).into_iter().collect();
        for name in kind.declaring_methods() {
            methods
                .extend(classes.method(class, |method| *method.name == **name && method.descriptor.starts_with("()")));
        }
        let (host, knowledge, mut notes) = (Declarations::of(&class.name), Knowledge::default(), Notes::default());
        for method in methods {
            let parameters = Signature::parse(&method.method().descriptor)?.parameters;
            let earlier = host.count();
            let arguments = |machine: &mut Machine| {
                host.truncate(earlier);
                let itself = Value::Foreign(Arc::new(Itself(class.name.clone())));
                [itself].into_iter().chain(parameters.iter().map(|own| machine.unknown(Unknown::of(own)))).collect()
            };
            match Machine::run_within_budget((classes, &host, &knowledge), &mut notes, &method, arguments) {
                Ok(flow) if kind != UnitKind::EndemicSlice && flow.ops().any(|op| matches!(op, Op::Choose { .. })) => {
                    unit.unsupported.push("declarations that depend on a condition".into());
                }
                Ok(_) => {}
                Err(TooComplex(cause)) => unit.unsupported.push(format!("its declarations, since {cause}")),
            }
        }
        unit.facts = (kind == UnitKind::EndemicSlice).then(|| Box::new(notes.facts));
        for term in host.into_terms() {
            ensure!(
                &*term.name != runtime::OLDEST_IMPORT,
                "{} calls `{}`, so it comes from a Neverlang older than 2.1, whose actions nlgcheck cannot read: compile it with a newer one",
                class.origin.describe(&class.name),
                term.name
            );
            if let (Some(instance), Some(name), UnitKind::EndemicSlice) =
                (&term.instance, term.arguments.first().and_then(Value::as_string), kind)
            {
                unit.instances.push((name.clone(), instance.clone()));
            } else if unit.declare(&term.name, &flattened(&term.arguments)).is_none() {
                unit.unsupported.push(format!("the declaration `{}`", term.name));
            }
        }
        let is_understood = match kind {
            UnitKind::Language | UnitKind::Bundle => !unit.imports.is_empty() || !unit.endemic_slices.is_empty(),
            UnitKind::Slice | UnitKind::Module => unit.has_own_syntax || unit.syntax_from.is_some(),
            UnitKind::Syntax | UnitKind::EndemicSlice => true,
        };
        let remedy = "name its slices by constants, and if it comes from a Neverlang older than 2.1, compile it with a newer one";
        ensure!(
            is_understood,
            Unreadable(format!(
                "{} declares no slices or syntax in a form that nlgcheck reads: {remedy}",
                class.origin.describe(&class.name)
            ))
        );
        Ok(unit)
    }

    /// Returns `None` if the declaration, or a part of it, is unknown.
    fn declare(&mut self, name: &str, arguments: &[&Value]) -> Option<()> {
        match (name, arguments) {
            ("importSlices" | "importBundles", _) => self.imports.extend(strings(arguments)?),
            ("importEndemicSlices", _) => self.endemic_slices.extend(strings(arguments)?),
            ("declare", _) => {
                return arguments.iter().try_for_each(|value| self.declare_role_or_rename(as_term(value)?));
            }
            ("declareSyntax", []) => self.has_own_syntax = true,
            ("importSyntax" | "syntaxFrom", [module]) => self.syntax_from = Some(module.as_string()?.clone()),
            ("declareRole", [role, positions @ ..]) => {
                self.roles.push((
                    role.as_string()?.clone(),
                    positions.iter().map(|position| position.as_int()).collect::<Option<_>>()?,
                ));
            }
            ("imports", [module, roles @ ..]) => {
                for role in roles {
                    let (definition, chained) = chain_start(role, "role")?;
                    let parts = flattened(&definition.arguments);
                    let names: Vec<_> = parts.iter().filter_map(|part| part.as_string().cloned()).collect();
                    let is_adapted = !chained.is_empty() || names.len() != parts.len() || names.len() > 2;
                    self.role_imports.push(RoleImport { module: module.as_string()?.clone(), names, is_adapted });
                }
            }
            ("declareProductions", _) => {
                for production in arguments {
                    let (written, chained) = chain_start(production, "p")?;
                    let has_strategy = chained.iter().any(|call| call.contains("Strategy"));
                    let symbols = flattened(&written.arguments).into_iter().map(symbol);
                    let mut symbols =
                        symbols.filter(|symbol| !matches!(symbol, Symbol::Keyword(keyword) if keyword.is_empty()));
                    let Symbol::Nonterminal(head) = symbols.next()? else { return None };
                    self.productions.push(Production { head, symbols: symbols.collect(), has_strategy });
                }
            }
            _ => return runtime::HARMLESS_DECLARATIONS.contains(&name).then_some(()),
        }
        Some(())
    }

    fn declare_role_or_rename(&mut self, term: &Term) -> Option<()> {
        match (&*term.name, &flattened(&term.arguments)[..]) {
            ("rename", [new, old]) => {
                self.renames.insert(old.as_string()?.clone(), new.as_string()?.clone());
            }
            ("role", [flag, names @ ..]) => {
                let Constant::Enum { name: flag, .. } = flag.as_constant()? else { return None };
                let order = match &**flag {
                    "POSTORDER" => Order::Postorder,
                    "PREORDER" => Order::Preorder,
                    "MANUAL" => Order::Manual,
                    _ => {
                        self.unsupported.push(format!("the role order `{flag}`"));
                        return Some(());
                    }
                };
                self.passes.push((order, strings(names)?));
            }
            _ => self.unsupported.push(format!("the declaration `{}`", term.name)),
        }
        Some(())
    }
}

fn symbol(value: &Value) -> Symbol {
    const MAX_DEPTH: usize = 4;
    let call = as_term(value).map(|term| (&*term.name, term.arguments.first().and_then(Value::as_string)));
    match (value.as_string(), call) {
        (Some(keyword), _) | (_, Some(("keyword", Some(keyword)))) => Symbol::Keyword(keyword.clone()),
        (_, Some(("nt", Some(name)))) => Symbol::Nonterminal(name.clone()),
        (_, Some(("regex", Some(pattern)))) => Symbol::Regex(pattern.clone()),
        _ => Symbol::Unknown(describe(value, MAX_DEPTH).into(), nonterminals_in(value, MAX_DEPTH)),
    }
}

fn nonterminals_in(value: &Value, depth: usize) -> Vec<Name> {
    match as_term(value).filter(|_| depth > 0) {
        Some(term) if &*term.name == "nt" => term.arguments.iter().filter_map(Value::as_string).cloned().collect(),
        Some(term) => flattened(&term.arguments).into_iter().flat_map(|own| nonterminals_in(own, depth - 1)).collect(),
        None => Vec::new(),
    }
}

fn describe(value: &Value, depth: usize) -> String {
    match (value.as_string(), as_term(value).filter(|_| depth > 0)) {
        (Some(text), _) => text.to_string(),
        (_, Some(term)) => {
            let arguments: Vec<_> =
                flattened(&term.arguments).into_iter().map(|argument| describe(argument, depth - 1)).collect();
            if &*term.name == "nt" { arguments.concat() } else { format!("{}({})", term.name, arguments.join(", ")) }
        }
        _ => "…".into(),
    }
}
