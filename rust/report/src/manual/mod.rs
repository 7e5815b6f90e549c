//! What each nonterminal is given, gives and owes. The serialised form of these types is the JSON of `attributes`.

mod html;

use std::fmt::Write;

use nlgcheck_model::short_name;
use serde::Serialize;

use crate::{Location, printable};

pub struct Manual {
    pub chapters: Vec<Chapter>,
}

/// A language or a library.
#[derive(Serialize)]
pub struct Chapter {
    pub name: String,
    #[serde(rename = "library")]
    pub is_library: bool,
    pub roles: Vec<String>,
    /// Endemic instances, and attributes on the root.
    pub host_owes: Vec<Need>,
    pub nonterminals: Vec<Nonterminal>,
}

#[derive(Serialize)]
pub struct Nonterminal {
    pub name: String,
    #[serde(rename = "open")]
    pub is_open: bool,
    pub productions: Vec<Production>,
    pub given: Vec<Attribute>,
    pub gives: Vec<Attribute>,
    /// What a new production must write.
    pub owes: Vec<Need>,
    /// What a host's production must write on such a child.
    pub parent_owes: Vec<Need>,
}

#[derive(Serialize)]
pub struct Production {
    pub symbols: Vec<Word>,
    pub module: String,
    pub location: Location,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Word {
    Nonterminal(String),
    Keyword(String),
    Regex(String),
}

#[derive(Serialize)]
pub struct Attribute {
    pub name: String,
    pub role: String,
    pub types: Vec<String>,
    pub always: bool,
    pub written: Vec<Location>,
    pub read: Vec<Location>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Need {
    /// `production`, `parent`, `root` or `endemic`.
    pub by: &'static str,
    pub nonterminal: Option<String>,
    pub name: String,
    /// `None` is before the first role.
    pub role: Option<String>,
    pub read_as: Vec<String>,
    pub read: Vec<Location>,
}

/// A name with its types, as in `value: Double | Integer`.
fn typed(name: &str, types: &[String]) -> String {
    let mut types: Vec<_> = types.iter().map(|class| short_name(class).to_string()).collect();
    types.sort();
    types.dedup();
    if types.is_empty() { name.into() } else { format!("{name}: {}", types.join(" | ")) }
}

impl Attribute {
    fn briefly(&self) -> String {
        let when = if self.always { "always" } else { "sometimes" };
        format!("{} (role {}, {when})", typed(&self.name, &self.types), self.role)
    }
}

impl Need {
    fn when(&self) -> String {
        self.role.as_ref().map_or_else(|| "before the first role".into(), |role| format!("role {role}"))
    }

    fn briefly(&self) -> String {
        let attribute = match &self.read_as[..] {
            [] => self.name.clone(),
            types => format!(
                "{}, read as {}",
                self.name,
                Vec::from_iter(types.iter().map(|class| short_name(class).to_string())).join(" or ")
            ),
        };
        match self.by {
            "endemic" => format!("the endemic instance $${}", self.name),
            "root" => format!("{attribute} (on the root)"),
            _ => format!("{attribute} ({})", self.when()),
        }
    }

    /// With who owes it.
    pub(crate) fn in_full(&self) -> String {
        match (self.by, &self.nonterminal) {
            ("production", Some(node)) => format!("a production of {node} writes {}", self.briefly()),
            (_, Some(node)) => format!("a parent of {node} gives it {}", self.briefly()),
            _ => format!("the host provides {}", self.briefly()),
        }
    }
}

impl Manual {
    pub fn json(&self) -> String {
        crate::pretty(&serde_json::json!({ "schema": 1, "languages": self.chapters }))
    }

    /// Lines of source are left out unless `with_places`, so that the text changes only when an interface does.
    pub fn text(&self, with_places: bool) -> String {
        let mut out = String::new();
        let mut line = |depth: usize, text: &str| _ = writeln!(out, "{}{}", "  ".repeat(depth), printable(text));
        for chapter in &self.chapters {
            let kind = if chapter.is_library { "library" } else { "language" };
            line(0, &format!("{kind} {} (roles: {})", chapter.name, chapter.roles.join(", ")));
            chapter.host_owes.iter().for_each(|need| line(1, &need.in_full()));
            for own in &chapter.nonterminals {
                line(0, "");
                line(0, &format!("{}{}", own.name, if own.is_open { " (open)" } else { "" }));
                for (verb, attributes) in [("given", &own.given), ("gives", &own.gives)] {
                    for attribute in attributes {
                        line(1, &format!("{verb} {}", attribute.briefly()));
                        for (verb, places) in [("written", &attribute.written), ("read", &attribute.read)] {
                            places
                                .iter()
                                .filter(|_| with_places)
                                .for_each(|place| line(2, &format!("{verb} at {place}")));
                        }
                    }
                }
                own.owes.iter().for_each(|need| line(1, &format!("a new production must write {}", need.briefly())));
                own.parent_owes.iter().for_each(|need| line(1, &format!("a new parent must give {}", need.briefly())));
            }
        }
        out
    }
}
