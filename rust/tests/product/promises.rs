//! What release 0.1.0 offered, and every later one keeps. The expected texts were written by that release.

use std::collections::BTreeSet;

use nlgcheck::cli::Outcome;
use nlgcheck::{Diagnostic, Inputs, Policy, Project, Report, Request, Severity, Watch};
use serde_json::Value;

use crate::support::{Fixture, assert_says, json};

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
