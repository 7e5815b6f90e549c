//! What the releases 9d6e09b and 8e57642 offered, and every later one keeps. They wrote the files in `promises/`.

use std::collections::BTreeSet;

use nlgcheck::cli::Outcome;
use nlgcheck::{Diagnostic, Host, Inputs, Policy, Project, Report, Request, Severity, Watch};
use nlgcheck_stand_in::translate::Form;
use serde_json::Value;

use crate::support::{Fixture, MISSPELT, assert_says, json, with_workshop};

const LANGUAGE: &str = include_str!("../promises/language.nl");

/// Each field's path, such as `/findings/location/line`.
fn fields(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(name, own)| fields(own, &format!("{path}/{name}"))).chain([path.into()]).collect()
        }
        Value::Array(items) => items.iter().flat_map(|item| fields(item, path)).chain([path.into()]).collect(),
        _ => [path.into()].into(),
    }
}

#[test]
fn its_baseline_hides_the_same_findings() {
    let fixture = Fixture::new(LANGUAGE);
    fixture.write("baseline.json", include_str!("../promises/baseline.json"));
    let outcome = fixture.check("--baseline @baseline.json");
    assert_eq!((outcome.status, &*outcome.err), (0, ""), "{}", outcome.out);
    assert_says(&outcome.out, &["0 errors and 0 warnings", "8 suppressed"]);
}

#[test]
fn its_json_fields_rule_names_and_fingerprints_remain() {
    let released: Value = serde_json::from_str(include_str!("../promises/report.json")).unwrap();
    let current = json(&Fixture::new(LANGUAGE).check("--format json"));
    assert_eq!(fields(&released, "").difference(&fields(&current, "")).count(), 0);
    let identities = |report: &Value| -> BTreeSet<_> {
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|own| format!("{} {}", own["rule"], own["fingerprint"]))
            .collect()
    };
    assert_eq!((identities(&released), &released["schema"]), (identities(&current), &current["schema"]));
}

#[test]
fn its_flags_remain() {
    let inputs = "classpath language source jdk start roles project-classes project-dir cache-dir no-cache threads";
    let check = "severity warnings-as-errors baseline write-baseline format output reports notes ignore-failures";
    for (command, own) in [("check", check), ("graph", "role module position"), ("mutate", "")] {
        let Outcome { status, out, err: _ } =
            nlgcheck::cli::run(["nlgcheck", command, "--help"].map(Into::into).into(), false, |_| true);
        assert_eq!(status, 0);
        for flag in inputs.split(' ').chain(own.split_whitespace()) {
            assert!(out.split_whitespace().any(|word| word == format!("--{flag}")), "{command} has lost --{flag}");
        }
    }
}

#[test]
fn the_flags_of_the_second_release_remain() {
    let check = "endemic root-attribute sarif-root";
    let replay = format!("{check} classpath format reports programs time-limit time-budget memory-limit");
    for (command, flags) in [("check", check), ("replay", &replay)] {
        let help = nlgcheck::cli::run(["nlgcheck", command, "--help"].map(Into::into).into(), false, |_| true).out;
        for flag in flags.split(' ') {
            assert!(help.split_whitespace().any(|word| word == format!("--{flag}")), "{command} has lost --{flag}");
        }
    }
}

#[test]
fn the_json_fields_of_the_second_release_remain() {
    let released: Value = serde_json::from_str(include_str!("../promises/replay.json")).unwrap();
    let runtime = with_workshop(|workshop| workshop.runtime(Form::New));
    let command =
        format!("replay --classpath @classes:{} --source @src --programs @programs --format json", runtime.display());
    let current = json(&Fixture::new(MISSPELT).run(&command));
    assert_eq!(Vec::from_iter(fields(&released, "").difference(&fields(&current, ""))), [""; 0]);
    assert_eq!(released["findings"][0]["fingerprint"], current["findings"][0]["fingerprint"]);
}

#[test]
fn a_host_can_still_be_described() -> anyhow::Result<()> {
    let source = "language L { slices M roles syntax < run }
        module M { reference syntax { Program <-- \"a\"; } role(run) { 0 .{ String file = $0.file; $$Env.toString(); }. } }";
    let fixture = Fixture::with_java(source, &[("Env", "class Env { }")]);
    let inputs = Inputs { class_path: vec![fixture.path("classes").into()], ..Inputs::default() };
    let (request, mut host) = (Request { inputs, policy: Policy::default() }, Host::default());
    assert_eq!(nlgcheck::check_hosted(&request, &host, &Watch::default())?.count(Severity::Error), 2);
    host.endemics = vec!["Env=Env".to_string()];
    host.root_attributes = vec!["file=java.lang.String".to_string()];
    assert!(nlgcheck::check_hosted(&request, &host, &Watch::default())?.languages[0].proved);
    Ok(())
}

/// It names every field, so that a new one fails to compile here as it would for a caller.
#[test]
fn a_program_against_its_rust_api_still_compiles_and_runs() -> anyhow::Result<()> {
    let fixture = Fixture::new(LANGUAGE);
    let inputs = Inputs {
        class_path: vec![fixture.path("classes").into()],
        languages: vec!["L".into()],
        sources: Vec::new(),
        jdk: None,
        start: None,
        roles: None,
        project_classes: None,
        project_dir: None,
        cache_dir: None,
        no_cache: true,
        threads: Some(1),
    };
    let policy = Policy { severities: Vec::new(), warnings_as_errors: false, baseline: None, write_baseline: None };
    let (request, watch) = (Request { inputs, policy }, Watch::default());
    let report = nlgcheck::check(&request, &watch)?;
    assert_eq!(report.count(Severity::Error), 5);
    assert!(
        [report.json(), report.sarif(), report.html(), report.text(Default::default())]
            .iter()
            .all(|text| text.contains("undefined"))
    );
    assert_says(&report.summary(), &["5 errors"]);

    let Report { languages, diagnostics, suppressed: _, notices: _ } = report;
    let Diagnostic {
        rule,
        severity: Severity::Error | Severity::Warning | Severity::Note,
        language,
        role: _,
        module: _,
        attribute: _,
        message: _,
        location: _,
        witness: _,
        label: _,
        related: _,
        help: _,
        subject: _,
        fingerprint: _,
    } = &diagnostics[0];
    assert_eq!((rule.severity, language, languages[0].proved), (Severity::Error, &languages[0].name, false));
    let read = nlgcheck::on_workers(None, || Project::open(&request.inputs, &watch)?.languages(&watch))?;
    assert_eq!(&*read[0].name, "L");
    Ok(())
}
