//! The whole languages of `languages/`: each is correct, and each of its mutants has one fault.

use nlgcheck::{Report, Request, Severity, Watch};
use nlgcheck_devtools::languages::{self, WholeLanguage};

use crate::support::build_languages;

fn check_all(all: &[WholeLanguage]) -> Vec<Report> {
    let (_folder, inputs) = build_languages(all);
    let check = |inputs| nlgcheck::check(&Request { inputs, ..Request::default() }, &Watch::default()).unwrap();
    inputs.into_iter().map(check).collect()
}

/// The languages that are not proved, each with its one cause of warnings, and whether it is still defined.
const UNPROVED: [(&str, bool); 4] = [
    // It walks up the tree with `Stream.iterate`, which has no model.
    ("ember", false),
    // It takes values out of an untyped memory, and relies on its own type checker for their classes.
    ("pascal", true),
    // It casts what a method of Jackson gives, whose signature promises only a supertype.
    ("reshape", true),
    // It reads a stored node, and relies on its own check that the node comes earlier in the program.
    ("tune", false),
];

/// The mutants that get only a warning. In `fern`, a check of free variables looks at what the faulty production writes.
const EXCUSED: [&str; 4] = ["ember_10", "fern_6", "fern_9", "fern_11"];

#[test]
fn whole_languages_are_proved_without_a_warning() {
    let all = languages::all().unwrap();
    assert!(all.len() >= 4);
    for (language, report) in all.iter().zip(check_all(&all)) {
        let unproved = UNPROVED.iter().find(|own| own.0 == language.name);
        let expected = unproved.map_or((0, true, true), |&(_, defined)| (1, defined, false));
        let (checked, shown) = (&report.languages[0], report.text(Default::default()));
        let causes = shown.lines().filter(|line| line.starts_with("warning[")).count();
        assert_eq!((causes, checked.defined, checked.proved), expected, "{shown}");
        assert_eq!(report.count(Severity::Error), 0, "{shown}");
    }
}

#[test]
fn mutants_get_an_error() {
    let mutants: Vec<_> = languages::all().unwrap().iter().flat_map(|language| language.mutants().unwrap()).collect();
    assert!(mutants.len() >= 186);
    for (mutant, report) in mutants.iter().zip(check_all(&mutants)) {
        let found = (report.count(Severity::Error) > 0, report.languages[0].proved);
        assert_eq!(
            found,
            (!EXCUSED.contains(&&*mutant.name), false),
            "{}: {}",
            mutant.name,
            report.text(Default::default())
        );
    }
}
