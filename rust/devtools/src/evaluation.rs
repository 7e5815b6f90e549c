//! The paper's evaluation, repeated: mutation, and its algorithms beside ours.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use nlgcheck::{Inputs, Watch};
use nlgcheck_analysis::{Anchor, Detail};
use nlgcheck_model::Language;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::workshop::Workshop;

use crate::bench::generate;
use crate::fixtures::{self, EXAMPLES};
use crate::paper::{Access, Algorithm};

pub fn run(limit: Duration) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut workshop = Workshop::new(scratch.path())?;
    let mut named = Vec::new();
    for example in EXAMPLES {
        named.push((
            example,
            fixtures::queue(&mut workshop, &fixtures::example_sources(example), &scratch.path().join(example))?,
        ));
    }
    let generated = generate::sources(230, &scratch.path().join("generated"))?;
    named.push(("230 productions", fixtures::queue(&mut workshop, &generated, &scratch.path().join("big"))?));
    let mut cases = Vec::new();
    for (index, case) in files::with_extension(&files::in_repository("rust/tests/cases"), "nl").into_iter().enumerate()
    {
        if !std::fs::read_to_string(&case)?.contains("//! java") {
            let inputs = fixtures::queue(
                &mut workshop,
                &[case.with_extension(""), case],
                &scratch.path().join(index.to_string()),
            )?;
            cases.push(Inputs { languages: vec!["L".into()], ..inputs });
        }
    }
    workshop.finish(None)?;

    print_mutation(named[..EXAMPLES.len()].iter().map(|example| &example.1))?;
    println!("\nOn languages with no fault: the time from the model to verdicts, and the false errors");
    for (name, inputs) in &named {
        let language = fixtures::load(inputs)?;
        let start = Instant::now();
        let own = own_errors(&language)?.len();
        println!("{name}\n  nlgcheck: {:.2?}, {own}", start.elapsed());
        for algorithm in Algorithm::ALL {
            let start = Instant::now();
            let result =
                algorithm.violations(&language, limit).map(|found| format!("{:.2?}, {}", start.elapsed(), found.len()));
            println!("  {algorithm:?}: {}", result.unwrap_or_else(|| "out of time or memory".into()));
        }
    }
    print_verdicts(&cases.iter().map(fixtures::load).collect::<Result<Vec<_>>>()?, limit)
}

fn print_mutation<'a>(examples: impl Iterator<Item = &'a Inputs>) -> Result<()> {
    let mut arguments: Vec<OsString> = vec!["nlgcheck".into(), "mutate".into()];
    for inputs in examples {
        arguments.extend(inputs.class_path.iter().flat_map(|entry| ["--classpath".into(), entry.clone()]));
        arguments.extend(inputs.sources.iter().flat_map(|folder| ["--source".into(), folder.into()]));
    }
    let outcome = nlgcheck::cli::run(arguments, false, |_| true);
    ensure!(outcome.status == 0, outcome.err);
    print!("{}", outcome.out);
    Ok(())
}

fn accesses_with(language: &Language, rules: &[&str]) -> Result<BTreeSet<Access>> {
    let findings = nlgcheck_analysis::check(language, Detail::Verdicts, &Watch::default())?
        .findings
        .into_iter()
        .filter(|finding| rules.contains(&finding.rule.name));
    Ok(findings
        .filter_map(
            |finding| if let Anchor::Site(action, site) = finding.primary.anchor { Some((action, site)) } else { None },
        )
        .collect())
}

fn own_errors(language: &Language) -> Result<BTreeSet<Access>> {
    accesses_with(language, &["missing-attribute", "bad-attribute-type"])
}

/// The test suite checks our errors on the cases against real execution, so they serve as the truth.
fn print_verdicts(cases: &[Language], limit: Duration) -> Result<()> {
    let errors = cases.iter().map(own_errors).collect::<Result<Vec<_>>>()?;
    println!(
        "\nOn {} test cases with {} faulty accesses",
        cases.len(),
        errors.iter().map(BTreeSet::len).sum::<usize>()
    );
    for algorithm in Algorithm::ALL {
        let (mut found, mut missed, mut spurious, mut unfinished) = (0, 0, 0, 0);
        for (language, errors) in cases.iter().zip(&errors) {
            let Some(violations) = algorithm.violations(language, limit) else {
                unfinished += 1;
                continue;
            };
            // An access in a closure has two sites.
            let written = |accesses: &BTreeSet<Access>| {
                accesses.iter().map(|&(action, site)| &language.actions[action].sites[site].at).collect::<BTreeSet<_>>()
            };
            let (violations, errors, unproven) =
                (written(&violations), written(errors), written(&accesses_with(language, &["unproven-attribute"])?));
            found += errors.intersection(&violations).count();
            missed += errors.difference(&violations).count();
            spurious += violations.difference(&errors).filter(|access| !unproven.contains(*access)).count();
        }
        println!(
            "  {algorithm:?}: {found} found, {missed} missed, {spurious} false errors, {unfinished} cases unfinished"
        );
    }
    Ok(())
}
