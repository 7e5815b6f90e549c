//! Shapes that would take exponential time or deep recursion if they were handled naively.

use nlgcheck_devtools::bench::shapes;

use crate::support::{Fixture, assert_refused, assert_says};

pub fn repeated(count: usize, text: &str) -> String {
    (0..count).map(|index| text.replace("NEXT", &(index + 1).to_string()).replace("THIS", &index.to_string())).collect()
}

fn language(parent: &str, child: &str) -> Fixture {
    Fixture::new(&format!(
        "language L {{ slices M roles syntax < run }}
        module M {{ imports {{ harness.Opaque; }} reference syntax {{ Program <-- A; A <-- \"a\"; }}
            role(run) {{ 0 .{{ {parent} }}. 2 .{{ {child} }}. }} }}"
    ))
}

fn summary(fixture: &Fixture) -> Vec<(String, String)> {
    let text = |finding: &serde_json::Value, field: &str| finding[field].as_str().unwrap_or_default().to_string();
    fixture.findings("").iter().map(|finding| (text(finding, "rule"), text(finding, "attribute"))).collect()
}

#[test]
fn forty_independent_branches_lose_no_precision() {
    let child = repeated(
        40,
        "int vTHIS = 0; if (Opaque.flip()) { $2.aTHIS = 1; vTHIS = 1; } else if (THIS != 7) $2.aTHIS = 2;",
    ) + &repeated(40, "System.out.print(vTHIS);");
    let fixture = language(&repeated(40, "int aTHIS = $1.aTHIS;"), &child);
    assert_eq!(summary(&fixture), [("missing-attribute".into(), "a7".into())]);
    assert_eq!(fixture.findings("")[0]["witness"]["confirmed"], true);
}

#[test]
fn forty_tested_attributes_are_widened_without_a_false_finding() {
    let parent = repeated(40, "if ($1.getOptValue(\"aTHIS\").isPresent()) $0.bTHIS = (Integer) $1.aTHIS;")
        + "Object typo = $1.nothing;";
    let fixture = language(&parent, &repeated(40, "if (Opaque.flip()) $2.aTHIS = 1;"));
    assert_eq!(summary(&fixture), [("missing-attribute".into(), "nothing".into())]);
}

#[test]
fn hundreds_of_reads_into_variables_are_all_checked() {
    let parent = repeated(300, "Object vTHIS = $1.a;") + "Object typo = $1.b;";
    assert_eq!(summary(&language(&parent, "$2.a = 1;")), [("missing-attribute".into(), "b".into())]);
}

#[test]
fn more_constants_than_the_solver_tells_apart_give_no_false_error() {
    let child = repeated(200, "if (Opaque.flip()) { $2.kind = \"kTHIS\"; return; }") + "$2.kind = \"k0\";";
    let parent = repeated(200, "if (\"kTHIS\".equals($1.kind)) $0.seen = 1; else ") + "{ } int seen = $0.seen;";
    assert_eq!(summary(&language(&parent, &child)), [("unproven-attribute".into(), "seen".into())]);
}

#[test]
fn a_grammar_thousands_of_levels_deep_is_checked_and_replayed() {
    let modules =
        |first: usize| (first..first + 500).map(|level| format!("N{level} <-- N{};", level + 1)).collect::<String>();
    let chain: String = (0..12)
        .map(|module| format!("module C{module} {{ reference syntax {{ {} }} }}\n", modules(500 * module)))
        .collect();
    let fixture = Fixture::new(&format!(
        "language L {{ slices M {} roles syntax < run }} {chain}
        module M {{ reference syntax {{ Program <-- N0; N6000 <-- \"x\"; }} role(run) {{ 0 .{{ int value = $1.value; }}. 2 .{{ $2.valeu = 1; }}. }} }}",
        repeated(12, "CTHIS ")
    ));
    assert_says(&fixture.check("--reports @reports").out, &["sets `valeu`, not `value`", "fails on the program: x\n"]);
}

#[test]
fn helpers_that_multiply_without_end_are_reported_and_hide_no_typo_below_them() {
    let methods = repeated(40, "static void mTHIS(neverlang.runtime.ASTNode node) { mNEXT(node); mNEXT(node); }");
    let helper = format!(
        "class Help {{ {methods} static void m40(neverlang.runtime.ASTNode node) {{ node.setValue(\"given\", 1); }} }}"
    );
    let source = "language L { slices M roles syntax < prepare < run } module M {
        reference syntax { Program <-- Leaf; Leaf <-- \"a\"; }
        role(prepare) { 0 .{ Help.m0($1); }. }
        role(run) { 2 .{ Object given = $2.given, typo = $2.givne; }. } }";
    let report = Fixture::with_java(source, &[("Help", &helper)]).check("").out;
    assert_says(
        &report,
        &[
            "warning[unanalysed-code]: this action is not analysed, since it has too many paths",
            "error[missing-attribute]: `givne`",
            "nlgcheck: 1 error",
        ],
    );
}

#[test]
fn bundles_nested_past_the_limit_are_refused() {
    let bundles = repeated(250, "bundle BTHIS { slices bundle(BNEXT) }\n");
    let source = format!(
        "language L {{ slices bundle(B0) roles syntax < run }} {bundles} bundle B250 {{ slices M }} module M {{ reference syntax {{ Program <-- \"a\"; }} }}"
    );
    assert_refused(&Fixture::new(&source).check(""), &["nested in over 200 bundles"]);
}

#[test]
fn many_types_with_independent_flags_and_many_shared_helpers_are_proved() {
    for mut files in [shapes::with_types(10, 4), shapes::with_helpers(46, 400)] {
        let java: Vec<_> = files.extract_if(.., |file| file.0.ends_with(".java")).collect();
        let java: Vec<_> = java.iter().map(|(name, text)| (name.trim_end_matches(".java"), &**text)).collect();
        let fixture = Fixture::with_java(&files.into_iter().map(|file| file.1).collect::<String>(), &java);
        assert_says(&fixture.check("").out, &["nlgcheck: proved that"]);
    }
}

/// One action is past the budget for following Java, and the other has a fault.
#[cfg(target_os = "linux")]
#[test]
fn a_check_past_its_budgets_ends_within_a_cap_on_memory_and_time() {
    const IN_CHILD: &str = "NLGCHECK_TEST_CAPPED_CLASSES";
    if let Some(classes) = std::env::var_os(IN_CHILD) {
        let arguments = ["nlgcheck".into(), "check".into(), "--threads=2".into(), "--classpath".into(), classes];
        return print!("{}", nlgcheck::cli::run(arguments.into(), false, |_| true).out);
    }
    let methods = repeated(40, "static void mTHIS(neverlang.runtime.ASTNode node) { mNEXT(node); mNEXT(node); }");
    let helper = format!(
        "class Help {{ {methods} static void m40(neverlang.runtime.ASTNode node) {{ node.setValue(\"a\", 1); }} }}"
    );
    let flags = repeated(24, "$3.fTHIS = Opaque.flip();");
    let tests = repeated(24, "if ((Boolean) $2.fTHIS) $1.gTHIS = $2.fTHIS;");
    let source = format!(
        "language L {{ slices M roles syntax < run }}
        module M {{ imports {{ harness.Opaque; }} reference syntax {{ Program <-- \"a\"; Program <-- A; A <-- \"b\"; }}
            role(run) {{ 0 .{{ Help.m0($n); }}. 1 .{{ {tests} Object typo = $2.absent; }}. 3 .{{ {flags} }}. }} }}"
    );
    let fixture = Fixture::with_java(&source, &[("Help", &helper)]);
    // The caps are on the heap, in kilobytes, and on CPU seconds. They are far above the need, to stop only a runaway.
    let script = "ulimit -d 600000 && ulimit -t 120 && exec \"$0\" --nocapture within_a_cap_on_memory_and_time";
    let mut capped = std::process::Command::new("sh");
    capped.args(["-c", script]).arg(std::env::current_exe().unwrap()).env(IN_CHILD, fixture.path("classes"));
    let out = nlgcheck_stand_in::workshop::run(&mut capped).unwrap();
    assert_says(&out, &["this action is not analysed, since it has too many paths", "`absent` may be undefined"]);
}
