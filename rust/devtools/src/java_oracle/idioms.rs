//! Ways to say one thing in Java. Each keeps the meaning of what it wraps, so they nest freely.

use fastrand::Rng;

/// The names that `Lib.Key` has. No correct language uses the last.
pub const NAMES: [&str; 4] = ["value", "label", "size", "other"];

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Integer,
    String,
    Double,
    Num,
    Numbers,
}

pub const TYPES: [Type; 5] = [Type::Integer, Type::String, Type::Double, Type::Num, Type::Numbers];

pub struct Idioms {
    pub random: Rng,
    variables: usize,
    /// Whether the production has a regex as its first token.
    pub has_token: bool,
}

impl Type {
    pub fn java(self) -> &'static str {
        match self {
            Self::Integer => "Integer",
            Self::String => "String",
            Self::Double => "Double",
            Self::Num => "Lib.Num",
            Self::Numbers => "List<Integer>",
        }
    }

    /// An `int` that depends on `value`.
    pub fn measure(self, value: &str) -> String {
        match self {
            Self::Integer | Self::Double => format!("{value}.intValue()"),
            Self::String => format!("{value}.length()"),
            Self::Num => format!("{value}.number()"),
            Self::Numbers => format!("Lib.sum({value})"),
        }
    }
}

impl Idioms {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), variables: 0, has_token: false }
    }

    pub fn variable(&mut self) -> String {
        self.variables += 1;
        format!("v{}", self.variables)
    }

    fn depth(&mut self) -> usize {
        [0, 0, 1, 1, 2, 3][self.random.usize(..6)]
    }

    /// Runs `statement` at least once.
    pub fn statement(&mut self, statement: String) -> String {
        (0..self.depth()).fold(statement, |inner, _| self.around_statement(&inner))
    }

    fn around_statement(&mut self, inner: &str) -> String {
        let own = self.variable();
        let condition = self.condition();
        match self.random.u8(..19) {
            0 => format!("Lib.run(() -> {{\n{inner}\n}});"),
            1 => format!("new Runnable() {{ public void run() {{\n{inner}\n}} }}.run();"),
            2 => format!("new Lib.Task() {{ @Override protected void step() {{\n{inner}\n}} }}.perform();"),
            3 => format!("try {{\n{inner}\n}} finally {{ $$Env.variables.size(); }}"),
            4 => format!(
                "try {{\n{inner}\n}} catch (RuntimeException {own}) {{ throw new IllegalStateException({own}); }}"
            ),
            5 => format!("try {{\n{inner}\nif ({condition}) throw new Lib.Stop(); }} catch (Lib.Stop {own}) {{ }}"),
            6 => format!("if ({condition}) {{\n{inner}\n}} else {{\n{inner}\n}}"),
            7 => format!("boolean {own} = {condition};\nif ({own}) {{\n{inner}\n}}\nif (!{own}) {{\n{inner}\n}}"),
            8 => format!("Optional.of(1).ifPresent({own} -> {{\n{inner}\n}});"),
            9 => format!("List.of(1, 2).forEach({own} -> {{\n{inner}\n}});"),
            10 => format!("for (int {own} = 0; {own} < 2; {own}++) {{\n{inner}\n}}"),
            11 => format!("do {{\n{inner}\n}} while (false);"),
            12 => format!("Runnable[] {own} = {{ () -> {{\n{inner}\n}} }};\n{own}[0].run();"),
            13 => format!(
                "List<Runnable> {own} = new ArrayList<>();\n{own}.add(() -> {{\n{inner}\n}});\n{own}.forEach(Runnable::run);"
            ),
            14 => format!("Lib.repeat(1, () -> {{\n{inner}\n}});"),
            15 => format!("Lib.call(() -> {{\n{inner}\nreturn 0; }});"),
            16 => format!("switch (Lib.Key.SIZE) {{ case SIZE:\n{inner}\nbreak; default: }}"),
            17 => format!("try {{ Opaque.mayThrow(); }} catch (IllegalStateException {own}) {{ }}\n{inner}"),
            _ => format!("new Lib.Box<Runnable>().with(() -> {{\n{inner}\n}}).content().run();"),
        }
    }

    pub fn condition(&mut self) -> &'static str {
        match self.random.u8(..4) {
            0 if self.has_token => "#0.text.equals(\"+\")",
            1 if self.has_token => "#0.text.charAt(0) == '0'",
            2 => "$$Env.variables.isEmpty()",
            _ => "Opaque.flip()",
        }
    }

    /// Gives what `value` gives, with the same static type.
    pub fn expression(&mut self, of: Type, value: String) -> String {
        (0..self.depth()).fold(value, |inner, _| self.around_expression(of.java(), &inner))
    }

    fn around_expression(&mut self, class: &str, inner: &str) -> String {
        let own = self.variable();
        match self.random.u8(..11) {
            0 => format!("Lib.<{class}>same({inner})"),
            1 => format!("Lib.<{class}>supply(() -> {inner})"),
            2 => format!("Lib.<{class}>call(() -> {inner})"),
            3 => format!("Lib.<Integer, {class}>apply(0, {own} -> {inner})"),
            4 => format!("Optional.<{class}>of({inner}).get()"),
            5 => format!("List.<{class}>of({inner}).get(0)"),
            6 => format!("java.util.stream.Stream.of(0).<{class}>map({own} -> {inner}).findFirst().get()"),
            7 => format!("new Lib.Box<{class}>().with({inner}).content()"),
            8 => format!("new Lib.Pair<String, {class}>(\"\", {inner}).second()"),
            9 => format!("Lib.<{class}>table({inner}).get(\"key\")"),
            _ => format!("({} ? {inner} : {inner})", self.condition()),
        }
    }

    /// A value of this type, made from the `int` expression `number`.
    pub fn value(&mut self, of: Type, number: &str) -> String {
        let plain = match (of, self.random.bool()) {
            (Type::Integer, true) => format!("Integer.valueOf({number})"),
            (Type::Integer, false) => format!("Lib.orElse($$Env.variables.get(\"a\"), {number})"),
            (Type::String, true) => format!("(\"n\" + {number})"),
            (Type::String, false) => format!("String.valueOf({number})"),
            (Type::Double, true) => format!("Double.valueOf({number})"),
            (Type::Double, false) => format!("Optional.of({number}).map(Integer::doubleValue).orElse(0.5)"),
            (Type::Num, true) => format!("new Lib.Num({number})"),
            (Type::Num, false) => format!("Lib.number(\"\" + {number})"),
            (Type::Numbers, true) => format!("List.<Integer>of({number})"),
            (Type::Numbers, false) => format!("Collections.<Integer>nCopies(2, {number})"),
        };
        self.expression(of, plain)
    }

    fn name(&mut self, attribute: &str) -> String {
        match self.random.u8(..4) {
            0 => format!("Lib.Key.{}.attribute", attribute.to_uppercase()),
            1 => format!("Lib.name(Lib.Key.{})", attribute.to_uppercase()),
            _ => format!("{attribute:?}"),
        }
    }

    /// `node` is a position such as `$add[1]`, or a variable.
    pub fn read(&mut self, node: &str, attribute: &str, of: Type) -> String {
        let (class, name) = (of.java(), self.name(attribute));
        let plain = match self.random.u8(..4) {
            0 if of != Type::Numbers => {
                format!("Lib.as{}(Lib.<Object>get({node}, {name}))", class.trim_start_matches("Lib."))
            }
            1 | 2 if node.starts_with('$') => format!("Lib.<{class}>same({node}.{attribute})"),
            _ => format!("Lib.<{class}>get({node}, {name})"),
        };
        self.expression(of, plain)
    }

    pub fn write(&mut self, node: &str, attribute: &str, value: &str) -> String {
        match self.random.u8(..3) {
            0 => format!("Lib.put({node}, {}, {value});", self.name(attribute)),
            _ => format!("{node}.{attribute} = {value};"),
        }
    }

    pub fn eval(&mut self, node: &str) -> String {
        if self.random.bool() { format!("$ctx.eval({node});") } else { format!("Lib.visit($ctx, {node});") }
    }
}
