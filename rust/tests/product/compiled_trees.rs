//! Languages that compile a program to a tree of closures or objects, and then run that. Any part can call any other,
//! so inlining them would never end. Each sound language must be proved, and its faulty twin must fail when it is run.

use nlgcheck_stand_in::translate::Form;

use crate::limits::repeated;
use crate::support::{Fixture, assert_says, json, with_workshop};

const OPERATORS: usize = 40;

/// `run` evaluates `tree` with the attribute `input`. Only the leaf casts that, to `Integer`.
struct Style {
    java: String,
    leaf: &'static str,
    /// Of `a` and `b`.
    operator: &'static str,
    run: &'static str,
}

impl Style {
    fn language(&self, input: &str) -> Fixture {
        let Self { java, leaf, operator, run } = self;
        let syntax = repeated(OPERATORS, "opTHIS: E <-- \"opTHIS\" E E;");
        let action = format!(
            "opTHIS: .{{ Expr a = $opTHIS[1].expr; Expr b = $opTHIS[2].expr; Expr e = {operator}; $opTHIS.expr = e; }}."
        );
        let actions = repeated(OPERATORS, &action);
        let source = format!(
            "language L {{ slices M roles syntax < run }}
            module M {{ reference syntax {{ main: Program <-- E Input; in: Input <-- \"in\"; leaf: E <-- \"x\"; {syntax} }}
                role(run) {{ main: .{{ Expr tree = $main[1].expr; Object input = $main[2].input; {run}; }}.
                    in: .{{ $in.input = {input}; }}. leaf: .{{ Expr e = {leaf}; $leaf.expr = e; }}. {actions} }} }}"
        );
        Fixture::with_java(&source, &[("Expr", &format!("import java.util.*; interface Expr {{ {java} }}"))])
    }

    fn assert_verdicts_are_true(&self) {
        assert_says(&self.language("1").check("").out, &["nlgcheck: proved that"]);
        let runtime = with_workshop(|workshop| workshop.runtime(Form::New));
        let replay = format!(
            "replay --format json --classpath @classes --classpath {} --source @src --programs @programs",
            runtime.display()
        );
        let report = json(&self.language("\"one\"").run(&replay));
        let findings = report["findings"].as_array().unwrap();
        let [finding] = &findings[..] else { panic!("{findings:#?}") };
        assert_eq!(finding["attribute"], "input");
        assert_says(&finding["replay"].to_string(), &["String cannot be cast to class java.lang.Integer"]);
    }
}

#[test]
fn a_tree_of_closures() {
    Style {
        java: "int eval(Object input);".into(),
        leaf: "input -> (Integer) input",
        operator: "input -> a.eval(input) * THIS + b.eval(input)",
        run: "tree.eval(input)",
    }
    .assert_verdicts_are_true();
}

#[test]
fn a_tree_of_anonymous_classes_with_a_list_of_arguments() {
    Style {
        java: "int eval(List<Object> given);".into(),
        leaf: "given -> (Integer) given.get(0)",
        operator: "new Expr() { public int eval(java.util.List<Object> given) { return a.eval(given) - b.eval(given); } }",
        run: "tree.eval(java.util.List.of(input))",
    }
    .assert_verdicts_are_true();
}

#[test]
fn a_tree_of_records_with_an_environment() {
    let records = repeated(
        OPERATORS,
        "record OpTHIS(Expr a, Expr b) implements Expr {
            public int eval(Map<String, Object> env) { return a.eval(env) * THIS + b.eval(env); } }",
    );
    Style {
        java: format!(
            "int eval(Map<String, Object> env); {records}
            record Leaf() implements Expr {{ public int eval(Map<String, Object> env) {{ return (Integer) env.get(\"x\"); }} }}"
        ),
        leaf: "new Expr.Leaf()",
        operator: "new Expr.OpTHIS(a, b)",
        run: "tree.eval(java.util.Map.of(\"x\", input))",
    }
    .assert_verdicts_are_true();
}

#[test]
fn a_tree_with_a_visitor() {
    let visits =
        repeated(OPERATORS, "int visit(OpTHIS op) { return op.a().accept(this) * THIS + op.b().accept(this); }");
    let records = repeated(
        OPERATORS,
        "record OpTHIS(Expr a, Expr b) implements Expr { public int accept(Visitor visitor) { return visitor.visit(this); } }",
    );
    Style {
        java: format!(
            "int accept(Visitor visitor); {records}
            record Leaf() implements Expr {{ public int accept(Visitor visitor) {{ return (Integer) visitor.input(); }} }}
            record Visitor(Object input) {{ {visits} }}"
        ),
        leaf: "new Expr.Leaf()",
        operator: "new Expr.OpTHIS(a, b)",
        run: "tree.accept(new Expr.Visitor(input))",
    }
    .assert_verdicts_are_true();
}

/// `Type` has one abstract method, which takes a `Type`: it looks like a function that is given a function.
#[test]
fn a_class_of_a_recursive_family_keeps_its_declared_type() {
    let records = repeated(
        12,
        "record TypeTHIS(Type inner) implements Type { public Type join(Type other) {
            return other instanceof TypeTHIS same ? new TypeTHIS(inner.join(same.inner)) : inner.join(other); } }",
    );
    let java = format!(
        "interface Type {{ Type join(Type other); {records}
            record Plain(String name) implements Type {{ public Type join(Type other) {{ return this; }} }} }}"
    );
    let source = "language L { slices M roles syntax < run }
        module M { reference syntax { Program <-- E; join: E <-- \"join\" E E; name: E <-- /[a-z]+/; }
            role(run) { name: .{ $name.type = new Type.Plain(#0.text); }.
                join: .{ Type a = $join[1].type; Type b = $join[2].type; $join.type = a.join(b).join(a).join(b); }. } }";
    assert_says(&Fixture::with_java(source, &[("Type", &java)]).check("").out, &["nlgcheck: proved that"]);
}
