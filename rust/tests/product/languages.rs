//! The whole languages of `languages/`: each is correct, and each of its mutants has one fault.

use nlgcheck::{Report, Request, Severity, Watch};
use nlgcheck_devtools::languages::{self, WholeLanguage};

use crate::support::build_languages;

fn check_all(all: &[WholeLanguage]) -> Vec<Report> {
    let (_folder, inputs) = build_languages(all);
    let check = |inputs| nlgcheck::check(&Request { inputs, ..Request::default() }, &Watch::default()).unwrap();
    inputs.into_iter().map(check).collect()
}

#[test]
fn whole_languages_are_proved_without_a_warning() {
    let all = languages::all().unwrap();
    assert!(all.len() >= 4);
    for (language, report) in all.iter().zip(check_all(&all)) {
        // `pascal` takes values out of an untyped memory, and relies on its own type checker for their classes.
        // `tune` reads a stored node, and relies on its own check that the node comes earlier in the program.
        // `reshape` casts what a method of Jackson gives, and its signature promises only a supertype.
        let warnings = usize::from(matches!(&*language.name, "pascal" | "reshape" | "tune"));
        let checked = &report.languages[0];
        let found = (report.count(Severity::Error), report.count(Severity::Warning), checked.defined, checked.proved);
        assert_eq!(found, (0, warnings, language.name != "tune", warnings == 0), "{}", report.text(Default::default()));
    }
}

#[test]
fn every_mutant_gets_an_error() {
    let mutants: Vec<_> = languages::all().unwrap().iter().flat_map(|language| language.mutants().unwrap()).collect();
    assert!(mutants.len() >= 172);
    for (mutant, report) in mutants.iter().zip(check_all(&mutants)) {
        assert!(report.count(Severity::Error) > 0, "{}: {}", mutant.name, report.text(Default::default()));
    }
}
