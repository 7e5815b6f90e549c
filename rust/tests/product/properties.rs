use nlgcheck::Watch;
use nlgcheck_analysis::Detail;
use nlgcheck_devtools::java_oracle::{self, Count, Tally};
use nlgcheck_devtools::oracle;

#[test]
fn the_solver_reports_every_failure_that_the_interpreter_meets() {
    let tally = oracle::run(0..1_000).unwrap();
    println!("{tally}");
    assert!(tally.missed.is_empty() && tally.failures > 500);
    assert!(100 * (tally.confirmed + tally.masked) >= 99 * tally.errors);
}

#[test]
fn verdicts_are_true_of_the_bytecode_of_generated_languages() {
    let tally = java_oracle::run(0..120, None).unwrap();
    let count = |count| tally.seeds(count).len();
    assert_eq!(Tally::MUST_BE_ZERO.map(count), [0; 5], "{tally}");
    assert!(count(Count::FailingMutant) >= 40, "{tally}");
    assert!(count(Count::CorrectWithWarning) + count(Count::CorrectWithConditionalError) <= 3, "{tally}");
    // Most of these lie behind a condition on constants that is not evaluated, which is only a doubt.
    assert!(count(Count::FailingMutantWithoutError) <= 6, "{tally}");
}

/// Their failures need a condition that is easy to overlook: a call that does not throw, or a choice that many nodes make.
#[test]
fn a_program_that_fails_only_under_a_condition_is_not_said_to_fail_outright() {
    let folder = tempfile::tempdir().unwrap();
    let seeds = [535, 5837, 5927, 6118, 6150, 6279, 7070, 8395, 9373];
    let tally = java_oracle::examine(&seeds, folder.path(), None).unwrap();
    assert!(tally.seeds(Count::FalseFailure).is_empty(), "{tally}");
}

/// Unbounded, the search for this language's failing programs takes more than 24 GB.
#[test]
fn the_search_for_programs_is_bounded_and_changes_no_verdict() {
    let language = oracle::generate::language(44_714);
    let [with, without] = [Detail::Explanations, Detail::Verdicts].map(|detail| {
        let findings = nlgcheck_analysis::check(&language, detail, &Watch::default()).unwrap().findings;
        findings.iter().map(|finding| (finding.rule.name, format!("{:?}", finding.primary.anchor))).collect::<Vec<_>>()
    });
    assert!(with.iter().any(|finding| finding.0 == "missing-attribute"));
    assert_eq!(with, without);
}
