use nlgcheck::{Inputs, Request, Watch};
use nlgcheck_analysis::mutation::{Fate, mutate};
use nlgcheck_analysis::{Detail, Severity};
use nlgcheck_devtools::bench::generate;
use nlgcheck_devtools::fixtures;
use nlgcheck_devtools::paper::Algorithm;
use nlgcheck_source::Sources;
use nlgcheck_stand_in::files;

use crate::support::with_workshop;

/// Every so many mutants are also made in the `.nl` source, and built.
const SAMPLE_EVERY: usize = 6;

fn report(inputs: &Inputs) -> nlgcheck::Report {
    nlgcheck::check(&Request { inputs: inputs.clone(), ..Request::default() }, &Watch::default()).unwrap()
}

#[test]
fn the_examples_are_proved_and_their_mutants_are_detected() {
    let scratch = tempfile::tempdir().unwrap();
    let queue = |workshop: &mut _, example| {
        fixtures::queue(workshop, &fixtures::example_sources(example), &scratch.path().join(example)).unwrap()
    };
    let examples = with_workshop(|workshop| fixtures::EXAMPLES.map(|example| queue(workshop, example)));
    let (mut total, mut flagged, mut sample) = (0, 0, Vec::new());
    let (mut failing, mut errors) = (0, 0);
    for inputs in &examples {
        let report = report(inputs);
        assert!(
            report.diagnostics.is_empty(),
            "{}",
            report.text(nlgcheck_report::TextStyle { shows_notes: true, ..Default::default() })
        );

        let (language, sources) = (fixtures::load(inputs).unwrap(), Sources::read(&inputs.sources));
        for mutant in nlgcheck::on_workers(None, || mutate(&language, &Watch::default())).unwrap() {
            let (fails, is_error) = (mutant.fate == Fate::Fails, mutant.severity() == Some(Severity::Error));
            assert!(
                if fails { mutant.severity() >= Some(Severity::Warning) } else { !is_error },
                "{mutant:?} in {}",
                language.name
            );
            (failing, errors) = (failing + usize::from(fails), errors + usize::from(is_error));
            (total, flagged) = (total + 1, flagged + usize::from(mutant.flagged_by.is_some()));
            let (action, site) = (&language.actions[mutant.sites[0].0], mutant.sites[0].1);
            let place = sources.action(action).unwrap().site(site);
            if total % SAMPLE_EVERY == 0 && place.text.content[place.span.clone()].starts_with('$') {
                let copy = scratch.path().join(format!("mutant{total}"));
                for file in inputs
                    .sources
                    .iter()
                    .flat_map(|root| [files::with_extension(root, "nl"), files::with_extension(root, "java")])
                    .flatten()
                {
                    let mut text = std::fs::read_to_string(&file).unwrap();
                    if file == place.text.path {
                        text.insert_str(place.span.end, "Mutated");
                    }
                    files::write(&copy.join("src").join(file.file_name().unwrap()), text).unwrap();
                }
                sample.push((copy, mutant.severity()));
            }
        }
    }
    assert!(100 * flagged >= 95 * total, "{flagged} of {total}");
    assert!(100 * errors >= 98 * failing, "{errors} of {failing}");

    let queue = |workshop: &mut _, copy: &std::path::Path| {
        fixtures::queue(workshop, &[copy.join("src")], &copy.join("classes")).unwrap()
    };
    let built: Vec<_> = with_workshop(|workshop| sample.iter().map(|(copy, _)| queue(workshop, copy)).collect());
    println!("{} mutants built from source", built.len());
    assert!(built.len() >= 20);
    for (inputs, (copy, severity)) in built.iter().zip(&sample) {
        assert_eq!(
            report(inputs).diagnostics.iter().map(|found| found.severity).max(),
            *severity,
            "{}",
            copy.display()
        );
    }
}

#[test]
fn the_generated_language_is_proved() {
    let scratch = tempfile::tempdir().unwrap();
    let sources = generate::sources(69, &scratch.path().join("src")).unwrap();
    let inputs =
        with_workshop(|workshop| fixtures::queue(workshop, &sources, &scratch.path().join("classes")).unwrap());
    let report = report(&inputs);
    assert_eq!((report.languages[0].productions, report.languages[0].proved), (70, true));
}

#[test]
fn the_papers_bound_on_recursion_misses_what_we_find() {
    let scratch = tempfile::tempdir().unwrap();
    let source = files::in_repository("rust/tests/cases/attributes/copies_through_recursion.nl");
    let inputs =
        with_workshop(|workshop| fixtures::queue(workshop, &[source], &scratch.path().join("classes")).unwrap());
    let language = fixtures::load(&inputs).unwrap();
    let found = Algorithm::ALL
        .map(|algorithm| algorithm.violations(&language, std::time::Duration::from_secs(3_600)).unwrap().len());
    assert_eq!(found[..3], [0, 0, 1], "only the cache of paths, which has no bound, gets there");
    assert_eq!(
        nlgcheck_analysis::check(&language, Detail::Verdicts, &Watch::default()).unwrap().findings[0].rule.name,
        "bad-attribute-type"
    );
}
