use nlgcheck_stand_in::files;
use serde_json::json;

use crate::support::{Fixture, MISSPELT, assert_refused, assert_says};

#[test]
fn an_error_shows_the_read_the_cause_and_a_program() {
    let outcome = Fixture::new(MISSPELT).check("");
    let expected = "\
error[missing-attribute]: `value` may be undefined on `Term`
  --> src/Language.nl:5:29
 5 |         sum: .{ int right = $sum[1].value; }.
   |                             ^^^^^^^^^^^^^ read in role `evaluation`
  ::: src/Language.nl:12:17
12 |         var: .{ $var.valeu = 1; }.
   |                 ---------- `Term <-- /[a-z]+/` sets `valeu`, not `value`
   = fails on the program: 1 + x
   = help: rename `valeu` to `value`

nlgcheck: 1 error and 0 warnings in calc.Calc (1 cause; 0 of 1 read proved: 0 defined, 1 typed); 1 note (shown with --notes)
";
    assert_eq!((outcome.status, &*outcome.out, &*outcome.err), (1, expected, ""));
}

#[test]
fn a_clean_run_says_in_one_line_what_was_proved() {
    let outcome = Fixture::new(&MISSPELT.replace("valeu", "value")).check("");
    let expected = "nlgcheck: proved that no program of calc.Calc reads an undefined or ill-typed attribute (1 of 1 read, 3 productions, 1 role)\n";
    assert_eq!((outcome.status, &*outcome.out), (0, expected));
}

#[test]
fn json_keeps_to_the_contract_whatever_the_threads() {
    let fixture = Fixture::new(MISSPELT);
    let finding = &fixture.findings("")[0];
    let fields =
        ["rule", "severity", "language", "role", "module", "attribute"].map(|field| finding[field].as_str().unwrap());
    assert_eq!(fields, ["missing-attribute", "error", "calc.Calc", "evaluation", "calc.Sum", "value"]);
    assert_eq!(finding["location"], json!({"file": "src/Language.nl", "line": 5, "column": 29, "end_column": 42}));
    assert_eq!(finding["witness"], json!({"program": "1 + x", "confirmed": true, "choices": []}));
    assert_eq!(fixture.check("--format json --threads 1").out, fixture.check("--format json --threads 7").out);
}

#[test]
fn a_source_that_is_absent_stale_or_unparsable_costs_no_error() {
    let fixture = Fixture::new(MISSPELT);
    let location = |source: &str| {
        fixture.write("src/Language.nl", source);
        let findings = fixture.findings("");
        assert_eq!(findings[0]["rule"], "missing-attribute");
        assert!(findings[1..].iter().all(|own| own["subject"] == "out of date"), "{findings:?}");
        (
            findings[0]["location"]["file"].as_str().unwrap().to_string(),
            findings[0]["location"]["line"].as_u64().unwrap(),
        )
    };
    let generated = String::from_utf8(fixture.read("classes.generated/calc/Sum$role$evaluation$0.java")).unwrap();
    let generated = (
        "calc/Sum$role$evaluation$0.java".to_string(),
        1 + generated.lines().position(|line| line.contains("int right")).unwrap() as u64,
    );
    assert_eq!(
        location(&format!("\n\n{}", MISSPELT.replace("[1].value", "[1].renamed"))),
        ("src/Language.nl".into(), 7)
    );
    assert_eq!(location(""), generated);
    assert_eq!(location(&MISSPELT.replace("role(evaluation)", "role(other)")), generated);
    assert_eq!(location("module calc.Sum { role ?"), generated);
    assert_says(&fixture.check("").err, &["cannot parse src/Language.nl:1:24"]);
}

#[test]
fn an_access_in_a_helper_points_at_the_call_and_at_the_helper() {
    let helper = "package calc;\nclass Help {\n  static int of(neverlang.runtime.ASTNode node) {\n    return node.getValue(\"value\");\n  }\n}\n";
    let fixture = Fixture::with_java(&MISSPELT.replace("$sum[1].value", "Help.of($sum[1])"), &[("calc/Help", helper)]);
    assert_says(
        &fixture.check("").out,
        &["--> src/Language.nl:5:34", "::: java/calc/Help.java:4\n 4 |     return node.getValue(\"value\");"],
    );
}

#[test]
fn an_overridden_helper_is_a_condition_and_an_absent_one_is_not_guessed_at() {
    let base = "package calc;\nclass Help {\n  static Help chosen = new Help();\n  static Help get() { return chosen; }\n  void fill(neverlang.runtime.ASTNode node) { node.setValue(\"value\", 1); }\n}\n";
    let source = MISSPELT.replace("$var.valeu = 1;", "Help.get().fill($n);");
    let fixture = Fixture::with_java(&source, &[("calc/Help", base)]);
    let rules =
        || fixture.findings("").iter().map(|finding| finding["rule"].as_str().unwrap().to_string()).collect::<Vec<_>>();
    assert!(rules().is_empty());
    fixture.write(
        "java/calc/Lazy.java",
        "package calc;\nclass Lazy extends Help { void fill(neverlang.runtime.ASTNode node) { } }",
    );
    fixture.rebuild(&source);
    assert_eq!(fixture.findings("")[0]["witness"]["choices"].as_array().unwrap().len(), 1);
    ["Help", "Lazy"]
        .into_iter()
        .for_each(|class| std::fs::remove_file(fixture.path(&format!("classes/calc/{class}.class"))).unwrap());
    assert_eq!(rules(), ["unproven-attribute", "unanalysed-code"]);
}

#[test]
fn a_mapping_without_its_source_is_named_as_unsupported() {
    let slice =
        "slice calc.Mapped { concrete syntax from calc.Sum module calc.Sum with role evaluation mapping { 1 => 1 } }";
    let fixture = Fixture::new(&format!("{}{slice}", MISSPELT.replace("slices calc.Sum", "slices calc.Mapped")));
    assert_eq!(fixture.check("").status, 1);
    let outcome = fixture.run("check --classpath @classes");
    assert_eq!(outcome.status, 0);
    assert_says(
        &outcome.out,
        &["unsupported in `calc.Mapped`: the mapping of role `evaluation`", "warning[unproven-attribute]"],
    );
}

#[test]
fn a_bundle_or_sublanguage_can_be_checked_from_another_start_symbol() {
    let bundle = "bundle calc.Part { slices calc.Sum calc.Terms calc.Debug rename { Program --> Addition; } }
        module calc.Debug { reference syntax { Term <-- \"?\"; } role(debug) { 0 .{ }. } }";
    let fixture = Fixture::new(&format!("{MISSPELT}{bundle}"));
    assert_refused(&fixture.check("--language calc.Part --start Addition"), &["is no language", "debug < evaluation"]);
    assert_refused(
        &fixture.check("--language calc.Part --roles evaluation --start Nothing"),
        &["no production for the start symbol `Nothing`"],
    );
    assert_eq!(fixture.check("--language calc.Part --roles evaluation --start Addition").status, 1);
    assert_eq!(fixture.check("--language calc.Calc --start Term").status, 0);
    assert_says(
        &fixture.check("--language calc.Part --roles evaluation").out,
        &["`Program` is used, but no production derives it"],
    );
}

#[test]
fn colour_is_used_only_when_asked_for() {
    let fixture = Fixture::new(MISSPELT);
    assert_says(
        &fixture.run_in_colour("check --classpath @classes", true).out,
        &["\x1b[1;31merror[missing-attribute]\x1b[0m"],
    );
    assert_eq!(fixture.run_in_colour("check --classpath @classes --output @out/report.txt", true).out, "");
    assert!(!fixture.read("out/report.txt").contains(&0x1b));
}

#[test]
fn explain_prints_the_rule_reference() {
    let explain = |arguments: &[&str]| {
        nlgcheck::cli::run(["nlgcheck", "explain"].iter().chain(arguments).map(Into::into).collect(), false, |_| true)
    };
    let reference = std::fs::read_to_string(files::in_repository("docs/rules.md")).unwrap();
    assert_eq!(explain(&[]).out, reference, "run `nlgcheck explain > docs/rules.md`");
    assert!(explain(&["bad-position"]).out.starts_with("## bad-position\n\nDefault: error."));
    assert_refused(&explain(&["missing-atribute"]), &["did you mean `missing-attribute`?"]);
}

#[test]
fn graph_draws_an_action_or_a_role() {
    let fixture =
        Fixture::new(&MISSPELT.replace("int right = $sum[1].value;", "if ($sum[1]:flag) $sum.copy = $sum[1].value;"));
    let action = fixture.run("graph --classpath @classes --module calc.Sum --position 0").out;
    assert_says(
        &action,
        &[
            "\"eval $1\"",
            "\"r0 = read $1.flag\"",
            "\"r0 equals false\", shape=diamond",
            "[label=\"yes\"]",
            "\"copy $0.copy = r0\"",
        ],
    );
    assert!(!action.contains("valeu"));
    assert_says(
        &fixture.run("graph --classpath @classes --role evaluation").out,
        &["\"Term\", shape=hexagon", "write $0.valeu = 1", "style=dashed"],
    );
    assert_refused(&fixture.run("graph --classpath @classes --role other"), &["--role: evaluation"]);
}

#[test]
fn graph_needs_no_role_for_a_module_that_has_only_one() {
    let fixture = Fixture::new(
        "language L { slices One Both roles syntax < first < second }
        module One { reference syntax { Program <-- Leaf; } role(second) { 0 .{ Object late = $1.late; }. } }
        module Both { reference syntax { Leaf <-- \"x\"; } role(first) { 0 .{ $0.early = 1; }. } role(second) { 0 .{ $0.late = 1; }. } }",
    );
    assert_says(&fixture.run("graph --classpath @classes --module One").out, &["r0 = read $1.late"]);
    assert_refused(&fixture.run("graph --classpath @classes --module Both"), &["--role: first, second"]);
}
