//! Code in which a condition decides whether a write or a read happens, so that a path that is dropped wrongly shows.

use super::generate::Generator;

const FACTS: &str = include_str!("facts.txt");

pub const SYNTAX: &str = "
look: Line <-- \"look\" Expr; sum: Expr <-- \"sum\" Terms \";\"; more: Terms <-- Expr Terms; last: Terms <-- Expr;";

impl Generator {
    /// Now and then puts `statement` under a condition that holds. A fault turns the condition round.
    pub(super) fn under_fact(&mut self, statement: String) -> String {
        if !self.has_decisions || self.idioms.random.u8(..6) > 0 {
            return statement;
        }
        let facts: Vec<_> = FACTS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
        let fact = facts[self.idioms.random.usize(..facts.len())].replace('@', &self.idioms.variable());
        let (outcome, rest) = fact.split_once(' ').unwrap_or_default();
        let (before, condition) = rest.split_once("? ").unwrap_or_default();
        let not = if (outcome == "true") == self.fault(1).is_none() { "" } else { "!" };
        format!("{{ {before}\nif ({not}({condition})) {{\n{statement}\n}} }}")
    }

    /// An `Expr` has a `note` only if its `tag` is `INT`, and its `any` is an `Integer` or a `String`.
    pub(super) fn write_tagged(&mut self, node: &str) -> String {
        if !self.has_decisions {
            return String::new();
        }
        let (condition, other) = (self.idioms.condition(), if self.fault(1).is_some() { "INT" } else { "TEXT" });
        format!(
            "if ({condition}) {{ {node}.tag = Facts.Kind.INT; {node}.note = 1; {node}.any = 1; }}
else {{ {node}.tag = Facts.Kind.{other}; {node}.any = \"a\"; }}"
        )
    }

    /// Reads what `write_tagged` only sometimes writes, after a test that a fault breaks.
    fn read_tagged(&mut self, node: &str) -> String {
        let read = format!("Integer note = {node}.note;");
        let is_sound = self.fault(1).is_none();
        let pick = |sound, faulty| if is_sound { sound } else { faulty };
        let code = match self.idioms.random.u8(..7) {
            0 => format!("Facts.Kind tag = {node}.tag;\nif (tag {} Facts.Kind.INT) {{\n{read}\n}}", pick("==", "!=")),
            1 => format!("Facts.Kind tag = {node}.tag;\nif ({}tag.isInt()) {{\n{read}\n}}", pick("", "!")),
            2 => format!("Facts.Kind tag = {node}.tag;\nswitch (tag) {{ case {}:\n{read}\n}}", pick("INT", "TEXT")),
            3 => format!("if ({node}.getOptValue(\"note\").{}()) {{\n{read}\n}}", pick("isPresent", "isEmpty")),
            4 => {
                let caught = pick("UndefinedAttributeException", "IllegalStateException");
                format!("try {{\n{read}\n}} catch ({caught} absent) {{ }}")
            }
            5 => format!("Object any = {node}.any;\nif (any instanceof {}) {{\n{read}\n}}", pick("Integer", "String")),
            _ => {
                let class = pick("String", "Integer");
                format!("Object any = {node}.any;\nif (!(any instanceof {class})) {{ Integer whole = (Integer) any; }}")
            }
        };
        self.idioms.statement(format!("{{ {code} }}"))
    }

    /// The actions of `look`, as a guard and a body each. A manual role has not evaluated the operand when a guard runs.
    pub(super) fn look(&mut self) -> Vec<(String, String)> {
        let asked = if self.fault(1).is_some() { "level" } else { "depth" };
        let through_parent = format!("$look.depth = 1;\nInteger depth = $look[1].getParent().getValue(\"{asked}\");");
        let plain = format!("{}\n{}\n{through_parent}", self.eval("$look[1]"), self.read_tagged("$look[1]"));
        let mut variants = vec![(String::new(), plain)];
        if !self.is_manual {
            let tag = if self.fault(1).is_some() { "TEXT" } else { "INT" };
            let guard = format!("when (% $look[1].tag == Facts.Kind.{tag} %)");
            variants.push((guard, "Integer note = $look[1].note;".into()));
        }
        variants
    }

    /// The action of `sum`, which collects an attribute from a list.
    pub(super) fn sum(&mut self) -> String {
        let (term, notes) = (self.idioms.variable(), self.idioms.variable());
        let eval = if self.is_manual && self.idioms.random.bool() {
            format!("$sum[1].streamSymbolList(\"Terms\", \"Expr\").forEach({term} -> {{\n{}\n}});", self.eval(&term))
        } else {
            self.eval("$sum[1]")
        };
        let method = if self.fault(1).is_some() { "collectFrom" } else { "collectAllFrom" };
        let result = self.synthesize("$sum", &format!("Lib.sum({notes})"));
        format!(
            "{eval}\nList<Facts.Kind> tags = neverlang.utils.AttributeList.collectFrom($sum[1], \"tag\");
for (Facts.Kind each : tags) each.isInt();
List<Integer> {notes} = neverlang.utils.AttributeList.{method}($sum[1], \"note\");\n{result}"
        )
    }
}
