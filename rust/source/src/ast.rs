//! The units of a `.nl` file. Role names have their compiled spelling, with underscores for hyphens.

use nlgcheck_model::Order;

use crate::Span;

#[derive(Debug)]
pub struct Unit {
    pub name: String,
    pub name_span: Span,
    pub kind: UnitKind,
}

#[derive(Debug)]
pub enum UnitKind {
    Module(Module),
    Slice(Slice),
    Bundle(Composition),
    Language(Composition),
    Endemic(Vec<Instance>),
}

#[derive(Debug, Default)]
pub struct Module {
    pub imports: Vec<String>,
    pub productions: Vec<Production>,
    pub syntax_from: Option<String>,
    pub roles: Vec<Role>,
}

#[derive(Debug)]
pub struct Production {
    pub label: Option<String>,
    pub head: String,
    pub symbols: Vec<Symbol>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// The name, the keyword with its escapes, or the pattern.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Nonterminal,
    /// A nonterminal followed by `?`, `*` or `+`.
    Repeated(char),
    Keyword,
    Regex,
}

#[derive(Debug)]
pub struct Role {
    pub name: String,

    pub actions: Vec<Action>,
}

#[derive(Debug)]
pub struct Action {
    pub position: Position,
    /// From the label to the opening brace.
    pub header: Span,
    pub guard: Option<Span>,
    pub body: Span,
    /// `None` for Java.
    pub language: Option<String>,
    /// Whether it opens with `@{`.
    pub evaluates_children: bool,
}

/// `3`, `label` or `label[1]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub label: Option<String>,
    pub offset: i32,
}

#[derive(Debug, Default)]
pub struct Slice {
    pub syntax_from: String,
    pub imports: Vec<RoleImport>,
}

#[derive(Debug)]
pub struct RoleImport {
    pub module: String,
    pub role: String,
    pub alias: Option<String>,
    pub mapping: Vec<(i32, i32)>,
}

#[derive(Debug, Default)]
pub struct Composition {
    pub slices: Vec<String>,
    pub bundles: Vec<String>,
    pub endemic_slices: Vec<String>,
    pub passes: Vec<(Order, Vec<String>)>,
    /// Old name, new name.
    pub renames: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Instance {
    pub name: String,
    pub is_static: bool,
    /// A Java expression.
    pub initializer: String,
}

impl Production {
    fn repeats(&self, other: &Self) -> bool {
        let same = |(one, other): (&Symbol, &Symbol)| one.kind == other.kind && one.text == other.text;
        self.head == other.head
            && self.symbols.len() == other.symbols.len()
            && self.symbols.iter().zip(&other.symbols).all(same)
    }
}

impl Symbol {
    /// A keyword's text, without its escapes.
    pub fn unescaped(&self) -> String {
        let mut characters = self.text.chars();
        let mut next = || match characters.next()? {
            '\\' => characters.next().map(|escaped| match escaped {
                'n' => '\n',
                't' => '\t',
                'r' => '\r',
                other => other,
            }),
            plain => Some(plain),
        };
        std::iter::from_fn(&mut next).collect()
    }

    pub fn takes_a_position(&self) -> bool {
        matches!(self.kind, SymbolKind::Nonterminal | SymbolKind::Repeated(_))
    }
}

impl Position {
    /// The number that this position has in a syntax.
    pub fn resolve(&self, productions: &[Production]) -> Option<i32> {
        let Some(label) = &self.label else { return Some(self.offset) };
        let labelled = productions.iter().find(|production| production.label.as_ref() == Some(label))?;
        // Where a module repeats a production, Neverlang's compiler gives the label to the last copy.
        let (head, _) = heads(productions).filter(|(_, production)| production.repeats(labelled)).last()?;
        head.checked_add(self.offset)
    }
}

/// Each production with the position of its head.
pub fn heads(productions: &[Production]) -> impl Iterator<Item = (i32, &Production)> {
    productions.iter().scan(0, |next, production| {
        let head = *next;
        *next += 1 + production.symbols.iter().filter(|symbol| symbol.takes_a_position()).count() as i32;
        Some((head, production))
    })
}
