//! `nlgcheck attributes`: what it says is enough to extend a language, and none of it can be left out.

use nlgcheck::{Inputs, Request, Severity, Watch};
use nlgcheck_devtools::languages::{self, WholeLanguage};
use serde_json::Value;

use crate::support::{Fixture, MISSPELT, assert_refused, assert_says, build_languages, items, json, run_on, text};

/// The language with one more production of `nonterminal`, which writes what `debts` name and nothing else.
fn extended(language: &WholeLanguage, suffix: &str, nonterminal: &str, debts: &[&Value]) -> WholeLanguage {
    let mut roles: Vec<_> = debts.iter().map(|debt| text(&debt["role"])).collect();
    roles.sort_unstable();
    roles.dedup();
    let write = |debt: &&Value| {
        let class = debt["read_as"][0].as_str().unwrap_or("Object").replace('$', ".");
        format!("$added.{} = ({class}) System.getProperties().get(\"any\");", text(&debt["name"]))
    };
    let role = |name: &&str| {
        let writes: String = debts.iter().filter(|debt| debt["role"] == *name).map(write).collect();
        format!("role({name}) {{ added: .{{ {writes} }}. }}")
    };
    let (module, roles) = (format!("{}.Added", language.name), roles.iter().map(role).collect::<String>());
    let (modules, declaration) = language.text.split_once("\nlanguage ").unwrap();
    let declaration = declaration.replacen("slices", &format!("slices {module}"), 1);
    let added = format!("module {module} {{ reference syntax {{ added: {nonterminal} <-- \"@added\"; }} {roles} }}");
    language.rewritten(suffix, format!("{modules}\n{added}\nlanguage {declaration}"))
}

/// `Expr`, or in a language that has none, the nonterminal that owes most.
fn expression_of(inputs: &Inputs) -> Value {
    let manual = json(&run_on(inputs, &["attributes", "--format", "json"]));
    let rank = |own: &&Value| (own["name"] == "Expr", items(&own["owes"]).len());
    items(&manual["languages"][0]["nonterminals"]).iter().max_by_key(rank).unwrap().clone()
}

#[test]
fn a_production_that_writes_what_it_owes_lacks_nothing_and_can_spare_nothing() {
    let mut all = languages::all().unwrap();
    // Some of their own reads are not proved to be defined.
    all.retain(|language| !matches!(&*language.name, "ember" | "tune"));
    let (_folder, inputs) = build_languages(&all);
    let (mut variants, mut left_out) = (Vec::new(), Vec::new());
    for (language, inputs) in all.iter().zip(&inputs) {
        let expression = expression_of(inputs);
        let (name, debts) = (text(&expression["name"]), Vec::from_iter(items(&expression["owes"])));
        assert!(!debts.is_empty(), "{}", language.name);
        variants.push(extended(language, "whole", name, &debts));
        left_out.push(None);
        for index in 0..debts.len() {
            let mut fewer = debts.clone();
            left_out.push(Some(text(&fewer.remove(index)["name"]).to_string()));
            variants.push(extended(language, &index.to_string(), name, &fewer));
        }
    }
    let (_folder, inputs) = build_languages(&variants);
    for ((variant, inputs), left_out) in variants.iter().zip(inputs).zip(left_out) {
        let report = nlgcheck::check(&Request { inputs, ..Request::default() }, &Watch::default()).unwrap();
        let is_reported =
            report.diagnostics.iter().any(|found| found.severity > Severity::Note && found.attribute == left_out);
        let shown = format!("{}: {}", variant.name, report.text(Default::default()));
        assert_eq!(report.languages[0].defined, left_out.is_none(), "{shown}");
        assert!(left_out.is_none() || is_reported, "{shown}");
    }
}

#[test]
fn it_works_from_a_jar_alone_on_a_language_with_an_error() {
    let fixture = Fixture::new(MISSPELT);
    fixture.jar("cf calc.jar -C classes calc");
    let outcome = fixture.run("attributes --classpath @calc.jar");
    assert_eq!(outcome.status, 0);
    let parts =
        ["gives value: Integer (role evaluation, sometimes)", "a new production must write value, read as Integer"];
    assert_says(&outcome.out, &parts);
}

#[test]
fn guards_that_leave_no_case_out_give_always() {
    let fixture = Fixture::new(include_str!("../cases/conditions/promotion.nl"));
    assert_says(&fixture.run("attributes --classpath @classes").out, &["value: Double | Integer (role run, always)"]);
}

#[test]
fn the_text_does_not_change_when_lines_move() {
    let fixture = Fixture::new(MISSPELT);
    let describe = |options: &str| fixture.run(&format!("attributes --classpath @classes --source @src {options}")).out;
    let before = describe("");
    assert_says(&describe("--nonterminal Term"), &["written at src/Language.nl:11:17", "read at src/Language.nl:5:29"]);
    fixture.rebuild(&format!("\n\n{MISSPELT}"));
    assert_eq!(describe(""), before);
}

#[test]
fn an_unknown_nonterminal_is_refused_with_the_nearest_name() {
    assert_refused(
        &Fixture::new(MISSPELT).run("attributes --classpath @classes --nonterminal Trem"),
        &["`Trem`", "Term"],
    );
}

#[test]
fn users_text_stays_text_in_the_manual() {
    let fixture = Fixture::new(&MISSPELT.replace("\"+\"", "\"<img src=x>\u{202e}\""));
    let page = fixture.run("attributes --classpath @classes --format html").out;
    assert!(!page.contains("<img") && !page.contains('\u{202e}'));
    assert_says(&page, &["&lt;img src=x&gt;"]);
}

#[test]
fn a_finding_names_all_that_a_new_production_owes() {
    let source = MISSPELT
        .replace("int right = $sum[1].value;", "int right = $sum[1].value; String unit = $sum[1].unit;")
        .replace("$num.value = 1;", "$num.value = 1; $num.unit = \"m\";")
        .replace("$var.valeu = 1;", "");
    assert_says(&Fixture::new(&source).check("").out, &["still owes", "`unit`", "`value`"]);
}
