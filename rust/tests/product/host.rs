//! What the host program provides, and languages of which nothing can be checked.

use crate::support::{Fixture, MISSPELT, assert_refused, assert_says, json};

const HOSTED: &str = r#"language L { slices M roles syntax < run }
module M {
    imports { java.util.Random; }
    reference syntax { main: Program <-- Item; item: Item <-- "x"; }
    role(run) { item: .{ $$Random.nextInt(); String file = $ctx.root().getValue("file"); }. }
}"#;

#[test]
fn declared_instances_and_root_attributes_are_present_and_typed() {
    let fixture = Fixture::new(HOSTED);
    assert_says(
        &fixture.check("").out,
        &["`endemics` setting (--endemic Random=TYPE)", "`rootAttributes` setting (--root-attribute file=TYPE)"],
    );
    let declared = |class| fixture.check(&format!("--endemic Random=java.util.Random --root-attribute file={class}"));
    assert_says(&declared("java.lang.String").out, &["proved that", "2 of 2 reads"]);
    assert_says(&declared("java.lang.Integer").out, &["error[bad-attribute-type]: `file`"]);
    assert_refused(&declared("String"), &["`file` is declared as `String`", "full name"]);
    assert_refused(&fixture.check("--endemic Random"), &["write NAME=TYPE"]);
}

#[test]
fn a_computed_name_on_the_root_makes_a_missing_instance_a_doubt() {
    let writer = "role(run) { main: .{ $ctx.root().setValue(System.getenv(\"NAME\"), 1); }.";
    let fixture = Fixture::new(
        &HOSTED
            .replace("role(run) {", writer)
            .replace("syntax < run", "syntax <+ run")
            .replace("1); }.", "1); eval $main[1]; }."),
    );
    let outcome = fixture.check("");
    assert_eq!(outcome.status, 0, "{}", outcome.out);
    assert_says(&outcome.out, &["cannot prove that `$$Random` is defined"]);
}

#[test]
fn an_unreadable_language_gets_a_warning_and_the_others_are_checked() {
    let factory = "public class Chosen extends neverlang.runtime.Language {
        public void lazyLoad() { importSlices(System.getProperty(\"slice\")); }
    }";
    let fixture = Fixture::with_java(MISSPELT, &[("Chosen", factory)]);
    assert_says(&fixture.check("").out, &["error[missing-attribute]", "the language `Chosen` is not checked"]);
    assert_refused(&fixture.check("--language Chosen"), &["Chosen"]);
}

#[test]
fn a_language_none_of_whose_actions_can_be_read_is_refused() {
    let slice = "package calc;\npublic class Old extends neverlang.runtime.Slice {
        public Old() { importSyntax(\"calc.Sum\"); importRoles(\"calc.Sum\", \"evaluation\"); }
        private native void importRoles(String module, String role);
    }";
    let fixture =
        Fixture::with_java(&MISSPELT.replace("slices calc.Sum calc.Terms", "slices calc.Old"), &[("calc/Old", slice)]);
    assert_refused(&fixture.check(""), &["calc/Old.class", "importRoles", "older than 2.1"]);
}

#[test]
fn text_and_json_agree_on_a_proof_beside_a_warning() {
    let fixture = Fixture::new(
        &MISSPELT
            .replace("valeu", "value")
            .replace("int right = $sum[1].value;", "if ($sum[1].value instanceof Integer) $sum.known = 1;"),
    );
    assert_says(
        &fixture.check("--severity dynamic-type-check=warning").out,
        &["proved that", "0 errors and 1 warning"],
    );
    let report = json(&fixture.check("--severity dynamic-type-check=warning --format json"));
    assert_eq!(report["languages"][0]["proved"], true);
}

#[test]
fn without_its_source_what_lies_below_an_ebnf_symbol_is_still_checked() {
    let fixture = Fixture::new(&format!(
        "{}module calc.Top {{ reference syntax {{ Program <-- Line*; }} }}",
        MISSPELT.replace("sum: Program", "sum: Line").replace("slices", "slices calc.Top")
    ));
    assert_says(
        &fixture.run("check --classpath @classes").out,
        &["error[missing-attribute]", "warning[unanalysed-code]"],
    );
}

#[test]
fn mutants_of_a_language_with_an_error_count_only_new_errors() {
    let fixture = Fixture::new(MISSPELT);
    let table = fixture.run("mutate --classpath @classes --source @src");
    assert_eq!(table.status, 0, "{}", table.err);
    assert_says(&table.out, &["write of `valeu`: never read"]);
    assert!(!table.out.contains(" 0 (100%)"), "{}", table.out);
}
