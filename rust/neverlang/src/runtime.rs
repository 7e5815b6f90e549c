//! The names that Neverlang's runtime and compiler use.

use nlgcheck_java::Framework;
use nlgcheck_jvm::{Member, Name};

pub const START_SYMBOL: &str = "Program";
/// The head of productions that declare skipped text.
pub const SKIPPED_TEXT: &str = "_";
/// Endemic instances are attributes of the root with this before their name.
pub const ENDEMIC_PREFIX: char = '$';
/// Stands in the name of every generated action and syntax class.
pub const ROLE_INFIX: &str = "$role$";
pub const MULTI_ACTION: &str = "neverlang/runtime/MultiSemanticAction";

/// One name for each class, though version 2.1 has the first in another package.
pub const NODE: &str = "neverlang/runtime/ASTNode";
pub const CONTEXT: &str = "neverlang/runtime/Context";
pub const TOKEN: &str = "dexter/lexter/QualifiedToken";
pub const LIST: &str = "java/util/List";
/// How a slice of the 2013 runtime takes its roles.
pub const OLDEST_IMPORT: &str = "importRoles";

pub const FRAMEWORK: Framework = Framework {
    owns: is_runtime,
    touches_tree,
    changes_tree,
    is_tree,
    is_missing_attribute: is_undefined_attribute,
    canonical,
    entry_of: action_of,
};

/// Methods of a node or a context that neither touch attributes nor hand out nonterminals.
pub const HARMLESS_METHODS: [&str; 16] = [
    "getToken",
    "getSymbol",
    "getProduction",
    "isTerminal",
    "isNonTerminal",
    "toString",
    "toShortString",
    "toTerminalString",
    "hashCode",
    "equals",
    "getClass",
    "getFile",
    "getId",
    "getChildPos",
    "file",
    "source",
];

/// Those of them whose result the shape of the tree settles.
pub const SHAPE_METHODS: [&str; 6] =
    ["getSymbol", "getProduction", "isTerminal", "isNonTerminal", "getChildPos", "equals"];

/// Declarations of a syntax with no bearing on attributes.
pub const HARMLESS_DECLARATIONS: [&str; 6] =
    ["provides", "requires", "addCategoryDefinition", "addInputBuckets", "addOutputBuckets", "requireEndemicSlices"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnitKind {
    Language,
    Bundle,
    Slice,
    Module,
    Syntax,
    EndemicSlice,
}

impl UnitKind {
    pub fn of_base_class(class: &str) -> Option<Self> {
        Some(match class.strip_prefix("neverlang/runtime/")? {
            "Language" => Self::Language,
            "Bundle" => Self::Bundle,
            "Slice" => Self::Slice,
            "Module" => Self::Module,
            "Syntax" => Self::Syntax,
            "EndemicSlice" => Self::EndemicSlice,
            _ => return None,
        })
    }

    /// The methods that hold the declarations, besides the constructor.
    pub fn declaring_methods(self) -> &'static [&'static str] {
        if self == Self::EndemicSlice { &["declarations", "staticDeclarations"] } else { &["lazyLoad"] }
    }
}

/// The runtime's classes may be absent, and their code is never followed.
pub fn is_runtime(class: &str) -> bool {
    class.starts_with("neverlang/runtime/")
        || class.starts_with("neverlang/parser/")
        || class.starts_with("dexter/")
        || is_attribute_list(class)
}

/// Version 2.1 keeps some classes in the package `dexter`.
fn is_core_class(class: &str, simple_name: &str) -> bool {
    class
        .strip_prefix("neverlang/runtime/")
        .is_some_and(|rest| rest.strip_prefix("dexter/").unwrap_or(rest) == simple_name)
}

pub fn is_node(class: &str) -> bool {
    is_core_class(class, "ASTNode")
}

fn canonical(class: &Name) -> Name {
    if is_node(class) { NODE.into() } else { class.clone() }
}

pub fn is_context(class: &str) -> bool {
    is_core_class(class, "Context")
}

pub fn is_undefined_attribute(class: &str) -> bool {
    is_core_class(class, "UndefinedAttributeException")
}

pub fn is_attribute_list(class: &str) -> bool {
    class == "neverlang/utils/AttributeList"
}

pub fn touches_tree(method: &Member) -> bool {
    let is_harmless =
        HARMLESS_METHODS.contains(&&*method.name) || &*method.name == "tchild" || &*method.name == "<init>";
    (is_node(&method.owner) || is_context(&method.owner)) && !is_harmless || is_attribute_list(&method.owner)
}

fn changes_tree(method: &Member) -> bool {
    const READING: [&str; 13] = [
        "node",
        "nt",
        "root",
        "attr",
        "ntchild",
        "getParent",
        "getChildren",
        "streamChildren",
        "streamSymbolList",
        "getValue",
        "getOptValue",
        "collectFrom",
        "collectAllFrom",
    ];
    touches_tree(method) && !READING.contains(&&*method.name)
}

fn is_tree(class: &str) -> bool {
    is_node(class) || is_context(class)
}

/// For `Module$role$evaluation$0` and for a class nested in it: the former.
pub fn action_of(class: &str) -> Option<&str> {
    // Setting up a search for the whole infix would cost more than this.
    let role = class.match_indices('$').find(|found| class[found.0..].starts_with(ROLE_INFIX))?.0 + ROLE_INFIX.len();
    let position = role + class[role..].find('$')? + 1;
    Some(class[position..].find('$').map_or(class, |end| &class[..position + end]))
}

pub fn syntax_class(module: &str) -> String {
    format!("{module}{ROLE_INFIX}syntax")
}

pub fn action_class(module: &str, role: &str, position: i32, variant: Option<usize>) -> String {
    let suffix = variant.map(|variant| format!("_{variant}")).unwrap_or_default();
    [module, ROLE_INFIX, role, "$", &position.to_string(), &suffix].concat()
}
