//! Small random languages, built straight as models.
//!
//! Most accesses follow a plan under which they are safe, so that a language has few faults and many near misses.

use std::sync::Arc;

use fastrand::Rng;
use nlgcheck_model::{
    Access, Action, ActionId, Binding, CastKind, CodePoint, Constant, Edge, Exception, Exit, Flow, Language, Name,
    NonterminalId, Op, OpId, Operand, Order, Origin, Pass, Production, Reach, Register, RoleId, Site, SiteId, Slot,
    Symbol, Target, Test, TypeInfo, Value,
};

const INTEGER: &str = "java.lang.Integer";
const STRING: &str = "java.lang.String";
const BOOLEAN: &str = "java.lang.Boolean";
/// `value` goes up and `kind` may tell its type; `env` goes down; `flag` is a boolean; `extra` has no plan.
const ATTRIBUTES: [&str; 5] = ["value", "kind", "env", "flag", "extra"];

pub fn language(seed: u64) -> Language {
    let mut random = Rng::with_seed(seed);
    let mut language = Language { name: format!("seed {seed}").into(), ..Language::default() };
    for class in [INTEGER, STRING, BOOLEAN, "java.lang.Class"] {
        language.types.0.insert(class.into(), TypeInfo { is_final: true, ..TypeInfo::default() });
    }
    add_grammar(&mut language, &mut random);
    for index in 0..random.usize(1..=3) {
        language.roles.push(format!("role{index}").into());
        match language.passes.last_mut() {
            Some(pass) if random.u8(..5) == 0 => pass.roles.push(RoleId::new(index)),
            _ => {
                let order = [Order::Postorder, Order::Postorder, Order::Preorder, Order::Manual, Order::Manual]
                    [random.usize(..5)];
                language.passes.push(Pass { order, roles: vec![RoleId::new(index)] });
            }
        }
    }
    let care = [90, 97, 100][random.usize(..3)];
    for role in (0..language.roles.len()).map(RoleId::new) {
        for production in language.grammar.production_ids() {
            let children = language.grammar.productions[production].children.len();
            for slot in (0..=children as u16).map(Slot) {
                let is_used =
                    random.u8(..100) < if slot == Slot::HEAD { if role.index() == 0 { care } else { 50 } } else { 8 };
                let variants = if is_used { [1, 1, 1, 1, 2, 3][random.usize(..6)] } else { 0 };
                for variant in 0..variants {
                    let order = language.passes[language.pass_of(role).unwrap_or(0)].order;
                    let is_guarded = variant + 1 < variants || random.u8(..100) >= care;
                    let builder = Builder {
                        random: &mut random,
                        children,
                        care,
                        action: Action::default(),
                        flow: Flow::default(),
                    };
                    let mut action = builder.action(order, role.index() == 0, is_guarded);
                    (action.class, action.module) = (format!("action{}", language.actions.len()).into(), "M".into());
                    let binding = Binding { role, slot, action: ActionId::new(language.actions.len()) };
                    language.grammar.productions[production].bindings.push(binding);
                    language.actions.push(Arc::new(action));
                }
            }
        }
    }
    language
}

/// A nonterminal's first production only uses later ones, so that each derives some text.
fn add_grammar(language: &mut Language, random: &mut Rng) {
    let count = random.usize(2..=3);
    let grammar = &mut language.grammar;
    let names: Vec<NonterminalId> =
        ["Program", "A", "B"][..count].iter().map(|&name| grammar.nonterminal(&name.into())).collect();
    for (index, &head) in names.iter().enumerate() {
        for number in 0..if index == 0 { 1 } else { random.usize(1..=3) } {
            let choices = &names[if number == 0 { index + 1 } else { 1 }..];
            let children = if choices.is_empty() { 0 } else { random.usize(usize::from(index == 0)..=2) };
            let mut symbols = vec![Symbol::Keyword(format!("k{}", grammar.productions.len()).into())];
            symbols.extend((0..children).map(|_| Symbol::Nonterminal(choices[random.usize(..choices.len())])));
            grammar.add(Production::new(head, symbols, "M".into(), grammar.productions.len()));
        }
    }
}

type Tail = (OpId, Edge);

struct Builder<'a> {
    random: &'a mut Rng,
    children: usize,
    /// How often, in percent, a step of the plan is kept to.
    care: u8,
    action: Action,
    flow: Flow,
}

impl Builder<'_> {
    fn action(mut self, order: Order, is_first_role: bool, is_guarded: bool) -> Action {
        let mut guarded_as = None;
        if is_guarded {
            let (slot, class) = (self.slot(), self.class());
            let (holds, fails) = self.condition((self.flow.entry(), Edge::Next), slot, class, true);
            self.add(holds, Op::Exit(Exit::Return));
            for tail in fails {
                self.add(tail, Op::Exit(Exit::Reject));
            }
            self.action.guard = Some(std::mem::take(&mut self.flow));
            self.action.priority = i32::from(self.random.u8(..8) == 0);
            guarded_as = Some((slot, class));
        }
        let mut tail = (self.flow.entry(), Edge::Next);
        for slot in (0..self.children).map(Slot::child) {
            if self.is_careful() {
                tail = self.write(tail, slot, "env", Value::Exact(STRING.into()));
            }
            if order != Order::Postorder && self.is_careful() {
                tail = self.eval(tail, slot);
            }
        }
        if let Some((slot, class)) = guarded_as {
            tail = self.read_as(tail, slot, "value", class);
        }
        // A leaf has nothing to read but what it has written.
        if self.children == 0 && is_first_role && self.is_careful() {
            tail = self.synthesize(tail);
        }
        for _ in 0..self.random.usize(..=1) {
            tail = self.statement(tail, 2);
        }
        if (is_first_role || self.random.bool()) && self.is_careful() {
            tail = self.synthesize(tail);
        }
        self.add(tail, Op::Exit(Exit::Return));
        Action { body: self.flow, ..self.action }
    }

    fn is_careful(&mut self) -> bool {
        self.random.u8(..100) < self.care
    }

    fn slot(&mut self) -> Slot {
        let first = if self.children > 0 && self.is_careful() { 1 } else { 0 };
        Slot(self.random.u16(first..=self.children as u16))
    }

    fn class(&mut self) -> &'static str {
        if self.random.u8(..3) == 0 { STRING } else { INTEGER }
    }

    fn attribute(&mut self) -> &'static str {
        ATTRIBUTES[self.random.usize(..ATTRIBUTES.len())]
    }

    fn add(&mut self, (from, edge): Tail, op: Op) -> Tail {
        (self.flow.append(from, edge, op), Edge::Next)
    }

    fn join(&mut self, tails: impl IntoIterator<Item = Tail>) -> Tail {
        let joined = self.flow.0.add_node(Op::Branch);
        for (from, edge) in tails {
            self.flow.0.add_edge(from, joined, edge);
        }
        (joined, Edge::Next)
    }

    fn site(&mut self, access: Access, name: Option<&str>) -> SiteId {
        let at = CodePoint { instruction: self.action.sites.len() as u32, ..CodePoint::default() };
        let site = Site { access, name: name.map(Name::from), at, ..Site::default() };
        self.action.sites.push(site);
        SiteId::new(self.action.sites.len() - 1)
    }

    fn eval(&mut self, tail: Tail, slot: Slot) -> Tail {
        let site = self.site(Access::Eval, None);
        self.add(tail, Op::Eval { slot, site })
    }

    fn write(&mut self, tail: Tail, slot: Slot, attribute: &str, value: Value) -> Tail {
        let site = self.site(Access::Write, Some(attribute));
        self.add(
            tail,
            Op::Write {
                slot,
                attribute: attribute.into(),
                value: Operand::Value(value),
                origin: Origin::default(),
                site,
            },
        )
    }

    fn read(&mut self, tail: Tail, slot: Slot, attribute: &str) -> (Tail, Register, SiteId) {
        let (site, register) =
            (self.site(Access::Read, Some(attribute)), Register { index: 0, attribute: attribute.into() });
        (
            self.add(tail, Op::Read { target: Target::Node(slot, Reach::Itself), into: register.clone(), site }),
            register,
            site,
        )
    }

    fn read_as(&mut self, tail: Tail, slot: Slot, attribute: &str, class: &str) -> Tail {
        let (tail, register, site) = self.read(tail, slot, attribute);
        self.add(tail, Op::Cast { value: Operand::Register(register), to: class.into(), kind: CastKind::Checked, site })
    }

    fn copy(&mut self, tail: Tail, (from, source): (Slot, &str), (slot, attribute): (Slot, &str)) -> Tail {
        let (tail, register, _) = self.read(tail, from, source);
        let site = self.site(Access::Write, Some(attribute));
        self.add(
            tail,
            Op::Write {
                slot,
                attribute: attribute.into(),
                value: Operand::Register(register),
                origin: Origin::default(),
                site,
            },
        )
    }

    /// Gives the head a `value`, a `kind` and a `flag`.
    fn synthesize(&mut self, mut tail: Tail) -> Tail {
        if self.children > 0 && self.random.u8(..3) == 0 {
            let (slot, mut attributes) = (self.slot(), ["value", "kind", "flag"]);
            self.random.shuffle(&mut attributes);
            return attributes
                .into_iter()
                .fold(tail, |tail, attribute| self.copy(tail, (slot, attribute), (Slot::HEAD, attribute)));
        }
        let class = self.class();
        let flag = [Value::Exact(BOOLEAN.into()), Value::Constant(Constant::Bool(class == INTEGER))]
            [self.random.usize(..2)]
        .clone();
        for (attribute, value) in [
            ("value", Value::Exact(class.into())),
            ("kind", Value::Constant(Constant::Class(class.into()))),
            ("flag", flag),
        ] {
            if self.is_careful() {
                tail = self.write(tail, Slot::HEAD, attribute, value);
            }
        }
        tail
    }

    /// A condition that suggests `value` is of this class. Returns where it holds, and where it does not.
    fn condition(&mut self, tail: Tail, slot: Slot, class: &str, catches: bool) -> (Tail, Vec<Tail>) {
        let (attribute, test) = match self.random.u8(..8) {
            0 => {
                let branch = self.add(tail, Op::Branch);
                return (branch, vec![branch]);
            }
            1 => {
                let attribute = self.attribute();
                let (read, ..) = self.read(tail, slot, attribute);
                return (read, vec![(read.0, Edge::Thrown(Exception::MissingAttribute))]);
            }
            2 => ("flag", Test::Equals(Constant::Bool(class == INTEGER))),
            3 | 4 => ("value", Test::InstanceOf(class.into())),
            _ => ("kind", Test::Equals(Constant::Class(class.into()))),
        };
        let (read, register, site) = self.read(tail, slot, attribute);
        let (tested, _) = self.add(read, Op::Test { register, test, explicit: false, site });
        let missing = catches.then_some((read.0, Edge::Thrown(Exception::MissingAttribute)));
        ((tested, Edge::Assume(true)), missing.into_iter().chain([(tested, Edge::Assume(false))]).collect())
    }

    fn statement(&mut self, tail: Tail, depth: usize) -> Tail {
        let (slot, class, attribute) = (self.slot(), self.class(), self.attribute());
        let child = Slot::child(self.random.usize(..self.children.max(1)));
        match self.random.u8(..if depth == 0 { 7 } else { 13 }) {
            0 if self.is_careful() => self.read(tail, slot, "flag").0,
            0 => self.read(tail, slot, attribute).0,
            1 if self.is_careful() => self.read_as(tail, slot, "kind", "java.lang.Class"),
            1 => self.read_as(tail, slot, "value", INTEGER),
            2 => self.read_as(tail, Slot::HEAD, "env", STRING),
            3 => {
                let (to, renamed) = (self.slot(), if self.is_careful() { attribute } else { self.attribute() });
                self.copy(tail, (slot, attribute), (to, renamed))
            }
            4 if self.children > 0 => self.eval(tail, child),
            4 | 5 => {
                let value =
                    if self.is_careful() { Value::Exact(class.into()) } else { Value::Constant(Constant::Null) };
                let (to, attribute) = (
                    Slot(self.random.u16(..=self.children as u16)),
                    if self.is_careful() { "extra" } else { attribute },
                );
                self.write(tail, to, attribute, value)
            }
            6 => self.synthesize(tail),
            7..=9 => {
                let (holds, fails) = self.condition(tail, slot, class, false);
                let then = if self.random.bool() { self.read_as(holds, slot, "value", class) } else { holds };
                let (then, otherwise) = (self.statement(then, depth - 1), self.join(fails));
                let otherwise = if self.random.bool() { self.statement(otherwise, depth - 1) } else { otherwise };
                self.join([then, otherwise])
            }
            10 => {
                let head = self.add(tail, Op::Branch);
                let (last, edge) = self.statement(head, depth - 1);
                self.flow.0.add_edge(last, head.0, edge);
                head
            }
            11 if self.children > 0 => {
                let (tried, exception) = (self.eval(tail, child), Exception::BUILT_IN[self.random.usize(..3)]);
                let handled = self.statement((tried.0, Edge::Thrown(exception)), 0);
                self.join([tried, handled])
            }
            _ => {
                let branch = self.add(tail, Op::Branch);
                self.add(branch, Op::Exit(Exit::Throw(Exception::Other)));
                branch
            }
        }
    }
}
