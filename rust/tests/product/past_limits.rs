//! Each kind of work has a limit. A fault that lies past it must still get a finding, and sound code no error.

use crate::limits::repeated;
use crate::support::{Fixture, assert_says};

fn language(syntax: &str, actions: &str, java: &str) -> Fixture {
    let imports = "import java.util.*; import neverlang.runtime.*;";
    let source = format!(
        "language L {{ slices M roles syntax <+ run }}
        module M {{ imports {{ java.util.*; harness.Opaque; }} reference syntax {{ {syntax} }} role(run) {{ {actions} }} }}"
    );
    Fixture::with_java(&source, &[("Help", &format!("{imports} class Help {{ {java} }}"))])
}

fn rules(fixture: &Fixture) -> Vec<String> {
    fixture.findings("").iter().map(|finding| finding["rule"].as_str().unwrap().to_string()).collect()
}

#[test]
fn a_call_with_hundreds_of_targets_is_followed_into_each() {
    let classes = repeated(
        300,
        "static class OpTHIS implements Op { public void on(ASTNode node) { node.setValue(\"a\", THIS); } }",
    );
    let with = |last: &str| {
        let java = format!("interface Op {{ void on(ASTNode node); }} static Op current; {classes} {last}");
        let actions = "main: .{ eval $main[1]; Help.Op op = $main[1].op; op.on($n); int a = $main.a; }.
            leaf: .{ $leaf.op = Help.current; }.";
        language("main: Program <-- A; leaf: A <-- \"a\";", actions, &java)
    };
    assert_eq!(rules(&with("")), [""; 0]);
    assert_eq!(
        rules(&with("static class Idle implements Op { public void on(ASTNode node) { } }")),
        ["unproven-attribute"]
    );
}

#[test]
fn a_sealed_type_with_too_many_cases_gives_no_error() {
    let java = format!(
        "sealed interface Shape {{ }} static Shape any() {{ return new S0(); }} {}",
        repeated(100, "record STHIS() implements Shape { }")
    );
    let tests = repeated(100, "if (shape instanceof Help.STHIS) $main.a = 1; else ");
    let actions = format!(
        "main: .{{ eval $main[1]; Help.Shape shape = $main[1].shape; {tests} {{ }} int a = $main.a; }}.
        leaf: .{{ $leaf.shape = (Help.Shape) System.getProperties().get(\"shape\"); }}."
    );
    let fixture = language("main: Program <-- A; leaf: A <-- \"a\";", &actions, &java);
    assert_eq!(rules(&fixture), ["unproven-attribute"]);
}

#[test]
fn a_regex_with_countless_texts_hides_no_fault() {
    let nested = format!("{}a{}", "(".repeat(2_000), ")".repeat(2_000));
    for regex in ["[ab]{30}", "(((a{30}){30}){30}){30}|b", &nested, &(repeated(3_000, "wTHIS|") + "b")] {
        let action = "main: .{ if (#0.text.equals(\"z\")) $main.a = 1; int a = $main.a; }.";
        let rules = rules(&language(&format!("main: Program <-- /{regex}/;"), action, ""));
        assert_eq!(rules, ["missing-attribute"], "{}", &regex[..8]);
    }
}

#[test]
fn type_arguments_that_are_too_deep_hold_up_to_erasure() {
    let nested = |class: &str| format!("{}{class}{}", "List<".repeat(40), ">".repeat(40));
    let java = format!(
        "static {} deep() {{ return List.of(); }} static class Endless<T> extends ArrayList<Endless<Endless<T>>> {{ }}",
        nested("String")
    );
    let actions = format!(
        "main: .{{ eval $main[1]; {} deep = $main[1].deep; List<?> endless = $main[1].endless; }}.
        leaf: .{{ $leaf.deep = Help.deep(); $leaf.endless = new Help.Endless<String>(); }}.",
        nested("Integer")
    );
    let fixture = language("main: Program <-- A; leaf: A <-- \"a\";", &actions, &java);
    assert_says(&fixture.check("").out, &["nlgcheck: proved that", "up to erasure"]);
}

#[test]
fn a_closure_that_is_passed_on_too_often_is_reported() {
    let syntax = format!("Program <-- S S; first: S <-- \"first\"; {}", repeated(20, "pTHIS: S <-- \"pTHIS\";"));
    let relays = repeated(
        20,
        "pTHIS: .{ Runnable inner = Help.fTHIS.get(); Help.fNEXT = () -> () -> { inner.run(); $pTHIS.b = 1; }; }.",
    );
    let actions = format!("first: .{{ Help.f0 = () -> () -> {{ $first.a = 1; }}; }}. {relays}");
    let java = repeated(21, "static java.util.function.Supplier<Runnable> fTHIS;");
    assert_says(&language(&syntax, &actions, &java).check("").out, &["warning[unanalysed-code]", "more than 12 times"]);
}

#[test]
fn a_table_of_nodes_from_too_many_productions_gets_one_warning_that_names_the_limit_and_each_read() {
    let syntax = format!(
        "Program <-- S S; call: S <-- \"call\"; good: E <-- \"good\"; E <-- \"bad\"; {}",
        repeated(100, "dTHIS: S <-- \"defTHIS\" E;")
    );
    let actions = format!(
        "call: .{{ neverlang.runtime.ASTNode body = Help.TABLE.get(\"f\"); $ctx.eval(body);
            int a = body.getValue(\"a\"); int b = body.getValue(\"b\"); }}.
        good: .{{ $good.a = 1; if (Opaque.flip()) $good.b = 1; }}. {}",
        repeated(100, "dTHIS: .{ Help.TABLE.put(\"f\", $dTHIS[1]); }.")
    );
    let java = "static final Map<String, ASTNode> TABLE = new HashMap<>();";
    let fixture = language(&syntax, &actions, java);
    assert_eq!(rules(&fixture), ["unproven-attribute"; 2]);
    let text = fixture.check("").out;
    assert_eq!(text.lines().filter(|line| line.starts_with("warning[")).count(), 1, "{text}");
    assert_says(&text, &["cannot prove that `a` is defined", "cannot prove that `b` is defined", "limit of 64"]);
}

#[test]
fn a_method_reference_that_may_wrap_itself_hides_no_fault() {
    let java = "static java.util.function.Supplier<Integer> latest = () -> 1;";
    let with = |first: &str| {
        let actions = format!(
            "main: .{{ {first} eval $main[1]; $main.a = Help.latest.get(); }}. leaf: .{{ Help.latest = Help.latest::get; }}."
        );
        rules(&language("main: Program <-- A; leaf: A <-- \"a\";", &actions, java))
    };
    assert_eq!(with(""), [""; 0]);
    assert_ne!(with("Help.latest = () -> { int absent = $main[1].absent; return absent; };"), [""; 0]);
}

#[test]
fn a_stored_node_of_a_production_with_too_many_children_is_reported() {
    for count in [63, 64, 300] {
        let syntax = format!("main: Program <-- Wide; wide: Wide <-- {}; Leaf <-- \"a\";", "Leaf ".repeat(count));
        let actions = "main: .{ eval $main[1]; Object held = $main[1].node; int a = ((neverlang.runtime.ASTNode) held).getValue(\"a\"); }.
            wide: .{ $wide.node = $wide[1]; }.";
        assert_says(&language(&syntax, actions, "").check("").out, &["this action is not analysed, since", "too many"]);
    }
}
