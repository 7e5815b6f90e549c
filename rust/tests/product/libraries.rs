//! `--library`: a proof holds for each host that meets the library's needs.

use nlgcheck::Inputs;
use nlgcheck_devtools::languages::{self, WholeLanguage};
use serde_json::Value;

use crate::support::{Fixture, assert_refused, assert_says, build_languages, items, json, run_on, text};

const LOOPS: &str = r#"bundle lib.Loops { slices lib.M }
module lib.M {
    reference syntax {
        loop: Loop <-- "repeat" Count "while" Expr;
        once: Count <-- "once";
        twice: Count <-- "twice";
    }
    role(run) {
        loop: .{ int times = $loop[1].times; boolean holds = $loop[2].value; Object scope = $loop.scope; $$Log.toString(); }.
        once: .{ $once.times = 1; }.
        twice: .{ $twice.times = 2; }.
    }
}
"#;

fn loops(source: &str) -> Fixture {
    Fixture::with_java(source, &[("lib/Log", "package lib; public class Log { }")])
}

#[test]
fn what_only_a_host_can_give_is_a_need_and_no_finding() {
    let fixture = loops(LOOPS);
    let report = json(&fixture.check("--library lib.Loops --format json"));
    let mut needs: Vec<_> = items(&report["languages"][0]["needs"]).iter().map(|need| text(&need["name"])).collect();
    needs.sort_unstable();
    assert_eq!((needs, &report["languages"][0]["proved"]), (vec!["Log", "scope", "times", "value"], &true.into()));
    assert_says(&fixture.check("--library lib.Loops").out, &["proved", "host"]);
    assert_says(&fixture.check("--language lib.Loops --start Loop").out, &["undefined-nonterminal", "--library"]);
}

#[test]
fn a_fault_among_its_own_productions_is_an_error() {
    let outcome = loops(&LOOPS.replace("$twice.times = 2;", "")).check("--library lib.Loops");
    assert_eq!(outcome.status, 1);
    assert_says(&outcome.out, &["error[missing-attribute]", "repeat twice while <Expr>"]);
}

const RECORDS: &str = r#"module lib.Records {
    reference syntax {
        record: Record <-- "{" Slots "}";
        Slots <-- Slot Slots;
        Slots <-- Slot;
        slot: Slot <-- "slot";
    }
    role(run) {
        record: .{
            $record[1].streamSymbolList("Slots", "Slot").forEach(slot -> { slot.setValue("depth", 1); $ctx.eval(slot); });
        }.
        slot: .{ int depth = $slot.depth; }.
    }
}
"#;

#[test]
fn only_the_library_goes_through_a_list_of_its_own() {
    let check = |source: &str| Fixture::new(source).check("--library lib.Records --roles syntax<+run");
    assert_says(&check(RECORDS).out, &["nlgcheck: proved that"]);
    let forgetful =
        RECORDS.replace(r#"slot.setValue("depth", 1);"#, r#"if (Math.random() < 0.5) slot.setValue("depth", 1);"#);
    assert_says(&check(&forgetful).out, &["error[missing-attribute]"]);
}

#[test]
fn a_node_that_only_a_host_can_have_stored_may_have_any_attribute() {
    let stored = "neverlang.runtime.ASTNode body = $loop[2].body; int size = body.getValue(\"size\");";
    let outcome = loops(&LOOPS.replace("$$Log.toString();", stored)).check("--library lib.Loops");
    assert_says(&outcome.out, &["warning[unanalysed-code]", "0 errors"]);
}

#[test]
fn a_value_from_the_host_passes_the_casts_that_it_is_asked_for() {
    let guarded = "when (% $loop[2].value instanceof Integer %) loop: .{ int count = $loop[2].value; }.
        loop: .{ Number count = $loop[2].value; }. once: .{";
    let fixture = loops(&(LOOPS.split("loop: .{").next().unwrap().to_string() + guarded + " }. } }"));
    assert_says(&fixture.check("--library lib.Loops").out, &["nlgcheck: proved that"]);
    assert!(!fixture.run("attributes --classpath @classes --library lib.Loops").out.contains("given"));
}

#[test]
fn an_unknown_library_is_refused_with_the_nearest_name() {
    assert_refused(&loops(LOOPS).check("--library lib.Lops"), &["lib.Lops", "lib.Loops"]);
}

/// The words of its declaration, such as `syntax < names <+ evaluation`, without `syntax <`.
fn roles_of(language: &WholeLanguage) -> &str {
    let roles = language.text.rsplit_once("roles syntax").unwrap().1;
    roles.split('}').next().unwrap().trim()
}

fn check_as_library(language: &WholeLanguage, inputs: &Inputs, module: &str) -> Value {
    let roles = format!("syntax {}", roles_of(language));
    json(&run_on(inputs, &["check", "--library", module, "--roles", &roles, "--format", "json"]))
}

fn errors(report: &Value) -> impl Iterator<Item = &Value> {
    items(&report["findings"]).iter().filter(|finding| finding["severity"] == "error")
}

#[test]
fn no_module_of_a_correct_language_has_an_error_alone() {
    let all = languages::all().unwrap();
    let (_folder, inputs) = build_languages(&all);
    let mut count = 0;
    for (language, inputs) in all.iter().zip(&inputs) {
        let slices = language.text.rsplit_once("\nlanguage ").unwrap().1.split("endemic").next().unwrap();
        for module in slices.split([' ', '\n', '(', ')']).skip(1).filter(|word| word.contains('.')) {
            let report = check_as_library(language, inputs, module);
            assert_eq!(errors(&report).next(), None, "{module}");
            count += 1;
        }
    }
    assert!(count >= 17);
}

#[test]
fn a_read_that_fails_in_the_whole_is_a_finding_or_a_need_of_its_module() {
    let all = languages::all().unwrap();
    // A library counts on its host to visit its nodes, so a forgotten visit is no need.
    let visits = |own: &WholeLanguage| ["eval", "@{"].map(|word| own.text.matches(word).count());
    let of = |whole: &WholeLanguage| {
        let mut mutants = whole.mutants().unwrap();
        mutants.retain(|mutant| visits(mutant) == visits(whole));
        mutants
    };
    let mutants: Vec<_> = all.iter().flat_map(of).step_by(2).collect();
    let (_folder, inputs) = build_languages(&mutants);
    for (mutant, inputs) in mutants.iter().zip(&inputs) {
        let whole = json(&run_on(inputs, &["check", "--format", "json"]));
        let Some(error) = errors(&whole).next() else { continue };
        let alone = check_as_library(mutant, inputs, text(&error["module"]));
        let is_found = items(&alone["findings"])
            .iter()
            .any(|own| own["severity"] != "note" && own["attribute"] == error["attribute"]);
        let is_needed = items(&alone["languages"][0]["needs"]).iter().any(|need| need["name"] == error["attribute"]);
        assert!(is_found || is_needed, "{}: {error}\n{alone}", mutant.name);
    }
}
