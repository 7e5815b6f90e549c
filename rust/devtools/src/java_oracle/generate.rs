//! Languages that are correct by construction: each `Expr` gets all its attributes, each of one type, before any read.
//! A mutant breaks that at one access.

use fastrand::Rng;

use super::decisions;
use super::idioms::{Idioms, NAMES, TYPES, Type};

const PROGRAMS: usize = 24;

pub struct Generated {
    pub source: String,
    pub programs: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Functions {
    None,
    Nodes,
    Closures,
}

pub(super) struct Generator {
    pub idioms: Idioms,
    attributes: Vec<(&'static str, Type)>,
    pub is_manual: bool,
    pub has_decisions: bool,
    functions: Functions,
    /// Whether functions are declared, or what is printed is read, in a role of its own.
    has_two_roles: bool,
    accesses: usize,
    mutated_access: Option<usize>,
}

/// Whether the language has the code of `decisions.rs`. Much of that is correct for reasons that we do not claim to see.
pub fn has_decisions(seed: u64) -> bool {
    seed % 8 >= 2
}

/// The language is `<package>.L`.
pub fn language(package: &str, seed: u64, is_mutant: bool) -> Generated {
    let mut generator = Generator::new(seed, None);
    let mut source = generator.source(package);
    if is_mutant {
        source = Generator::new(seed, Some(generator.idioms.random.usize(..generator.accesses))).source(package);
    }
    let has_functions = generator.functions != Functions::None;
    let mut texts = Texts { random: Rng::with_seed(seed), has_functions, has_decisions: has_decisions(seed) };
    Generated { source, programs: (0..PROGRAMS).map(|number| texts.statements(1 + number % 3, number % 4)).collect() }
}

impl Generator {
    fn new(seed: u64, mutated_access: Option<usize>) -> Self {
        let mut idioms = Idioms::new(seed);
        let random = &mut idioms.random;
        let attributes =
            NAMES[..random.usize(1..=2)].iter().map(|&name| (name, TYPES[random.usize(..TYPES.len())])).collect();
        let is_manual = random.bool();
        let functions =
            [Functions::None, Functions::Nodes, Functions::Closures][if is_manual { random.usize(..3) } else { 0 }];
        let (has_two_roles, has_decisions) = (random.bool(), has_decisions(seed));
        Self { attributes, is_manual, has_decisions, functions, has_two_roles, idioms, accesses: 0, mutated_access }
    }

    /// One of so many kinds of fault, if this is the access to break.
    pub(super) fn fault(&mut self, kinds: u8) -> Option<u8> {
        self.accesses += 1;
        (Some(self.accesses - 1) == self.mutated_access).then(|| self.idioms.random.u8(..kinds))
    }

    fn other_type(&mut self, than: Type) -> Type {
        let others: Vec<_> = TYPES.into_iter().filter(|&other| other != than).collect();
        others[self.idioms.random.usize(..others.len())]
    }

    pub(super) fn eval(&mut self, node: &str) -> String {
        if !self.is_manual {
            return String::new();
        }
        let eval = self.idioms.eval(node);
        match self.fault(2) {
            None => {
                let eval = self.under_fact(eval);
                self.idioms.statement(eval)
            }
            Some(0) => String::new(),
            Some(_) => format!("if ({}) {eval}", self.idioms.condition()),
        }
    }

    /// An `int` computed from one of the node's attributes.
    fn measure(&mut self, node: &str) -> String {
        let (mut name, mut of) = self.attributes[self.idioms.random.usize(..self.attributes.len())];
        match self.fault(2) {
            Some(0) => name = NAMES[3],
            Some(_) => of = self.other_type(of),
            None => {}
        }
        of.measure(&self.idioms.read(node, name, of))
    }

    /// Gives `node` all its attributes.
    pub(super) fn synthesize(&mut self, node: &str, number: &str) -> String {
        let own = self.idioms.variable();
        let mut code = format!("int {own} = {number};");
        for (name, of) in self.attributes.clone() {
            let fault = self.fault(5);
            let written = if fault == Some(0) { self.other_type(of) } else { of };
            let value =
                if fault == Some(1) && of == Type::Integer { "null".into() } else { self.idioms.value(written, &own) };
            let write = self.idioms.write(node, if fault == Some(2) { NAMES[3] } else { name }, &value);
            let write = match fault {
                Some(3) => String::new(),
                Some(4) => format!("if ({}) {write}", self.idioms.condition()),
                _ => self.under_fact(write),
            };
            code += &format!("\n{}", self.idioms.statement(write));
        }
        code + "\n" + &self.write_tagged(node)
    }

    /// Evaluates `operands`, and then does what `rest` makes of an `int` computed from them.
    fn using(&mut self, operands: &[&str], rest: impl FnOnce(&mut Self, &str) -> String) -> String {
        let evals: Vec<_> = operands.iter().map(|operand| self.eval(operand)).collect();
        let terms: Vec<_> = operands.iter().map(|operand| self.measure(operand)).collect();
        let code = format!("{}\n{}", evals.join("\n"), rest(self, &terms.join(" + ")));
        self.idioms.statement(code)
    }

    fn expressions(&mut self) -> Vec<(&'static str, String)> {
        self.idioms.has_token = true;
        let mut actions = vec![
            ("num", self.synthesize("$num", "#0.text.length()")),
            ("op", self.using(&["$op[1]", "$op[2]"], |this, number| this.synthesize("$op", number))),
            ("ref", self.synthesize("$ref", "$$Env.variable(#0.text)")),
            ("let", self.using(&["$let[1]"], |_, number| format!("$$Env.variables.put(#0.text, {number});"))),
        ];
        self.idioms.has_token = false;
        actions.push(("neg", self.using(&["$neg[1]"], |this, number| this.synthesize("$neg", number))));
        actions
    }

    /// The actions that declare and call a function.
    fn functions(&mut self) -> (String, String) {
        if self.functions == Functions::Nodes {
            let call = self.using(&["body"], |this, number| this.synthesize("$call", number));
            let define = self.idioms.statement("$$Env.define(#1.text, $def[1]);".into());
            return (define, format!("ASTNode body = $$Env.function(#1.text);\n{call}"));
        }
        let body = format!("{}\nreturn {};", self.eval("$def[1]"), self.measure("$def[1]"));
        let call = self.synthesize("$call", "$$Env.closures.get(#1.text).get()");
        (format!("$$Env.closures.put(#1.text, () -> {{\n{body}\n}});"), call)
    }

    fn source(&mut self, package: &str) -> String {
        let (mut run, mut before, mut after) = (self.expressions(), Vec::new(), Vec::new());
        let mut syntax = "main: Program <-- Lines; Lines <-- Line Lines; Lines <-- Line;
say: Line <-- \"say\" Expr; let: Line <-- /[a-z]/ \"=\" Expr; only: Line <-- \"when\" Expr Line;
num: Expr <-- /[0-9]+/; op: Expr <-- /[-+*]/ Expr Expr; neg: Expr <-- \"neg\" Expr; ref: Expr <-- /[a-z]/;
Expr <-- \"(\" Expr \")\";"
            .to_string();
        let inner = self.eval("$only[2]");
        run.push(("only", self.using(&["$only[1]"], |_, number| format!("if ({number} > 0) {{\n{inner}\n}}"))));
        let say = self.using(&["$say[1]"], |_, number| format!("$$Env.variables.put(\"last\", {number});"));
        if self.has_two_roles && !self.is_manual {
            run.push(("say", format!("$$Env.later.add(() -> {{\n{say}\n}});")));
            after.push(("main", self.idioms.statement("for (Runnable task : $$Env.later) task.run();".into())));
        } else {
            run.push(("say", say));
        }
        if self.functions != Functions::None {
            syntax += "\ndef: Line <-- \"def\" /[a-z]/ Expr; call: Expr <-- \"call\" /[a-z]/;";
            let (define, call) = self.functions();
            run.extend([("call", call), ("def", if self.has_two_roles { String::new() } else { define.clone() })]);
            before.extend(self.has_two_roles.then_some(("def", define)));
        }
        let mut guarded = String::new();
        if self.has_decisions {
            syntax += decisions::SYNTAX;
            run.push(("sum", self.sum()));
            let variants = self.look().into_iter().map(|(guard, code)| format!("{guard}\nlook: .{{\n{code}\n}}.\n"));
            guarded = variants.collect();
        }
        let (mut roles, mut order) = (String::new(), String::new());
        for (name, actions) in
            [("before", before), ("run", run), ("after", after)].into_iter().filter(|role| !role.1.is_empty())
        {
            let actions: String = actions.iter().map(|(label, code)| format!("{label}: .{{\n{code}\n}}.\n")).collect();
            roles += &format!("role({name}) {{\n{actions}{}}}\n", if name == "run" { &guarded } else { "" });
            order += &format!(" {} {name}", if name == "run" && self.is_manual { "<+" } else { "<" });
        }
        format!(
            "module {package}.Main {{\nimports {{ lib.*; harness.Opaque; java.util.*; }}\nreference syntax {{\n{syntax}\n}}\n{roles}}}
endemic slice {package}.State {{ declare {{ Env: lib.Env; }} }}
language {package}.L {{ slices {package}.Main endemic slices {package}.State roles syntax{order} }}\n"
        )
    }
}

struct Texts {
    random: Rng,
    has_functions: bool,
    has_decisions: bool,
}

impl Texts {
    fn statements(&mut self, count: usize, depth: usize) -> String {
        let declarations =
            [Some("a = 1"), self.has_functions.then_some("def f 1")].into_iter().flatten().filter(|_| count > 1);
        declarations.map(String::from).chain((0..count).map(|_| self.statement(depth))).collect::<Vec<_>>().join(" ")
    }

    fn statement(&mut self, depth: usize) -> String {
        let expression = self.expression(depth.min(2));
        match self.random.u8(..5) {
            0 => format!("a = {expression}"),
            1 if depth > 0 => format!("when {expression} {}", self.statement(depth - 1)),
            2 if self.has_functions => format!("def f {expression} say call f"),
            3 if self.has_decisions => format!("look {expression}"),
            _ => format!("say {expression}"),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.random.u8(..if depth == 0 { 4 } else { 9 }) {
            0 => "0".into(),
            1 => "a".into(),
            2 if self.has_functions => "call f".into(),
            2 | 3 => "1".into(),
            4 => format!("( {} )", self.expression(depth - 1)),
            5 if self.has_decisions => format!("sum 1 {} ;", self.expression(depth - 1)),
            5 | 6 => format!("neg {}", self.expression(depth - 1)),
            other => format!(
                "{} {} {}",
                if other == 7 { "+" } else { "*" },
                self.expression(depth - 1),
                self.expression(depth - 1)
            ),
        }
    }
}
