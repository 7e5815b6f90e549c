//! Tests verdicts against real bytecode, on generated languages. Even seeds are correct, and odd ones are mutants.

mod decisions;
pub mod generate;
mod idioms;
mod tally;
pub mod traces;

use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use nlgcheck::Inputs;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::{Form, translate};
use nlgcheck_stand_in::workshop::Workshop;
use rayon::prelude::*;

use self::generate::Generated;
use self::tally::Report;
pub use self::tally::{Count, Tally};

/// How many languages one javac compiles.
const BATCH: usize = 250;

struct Sample {
    seed: u64,
    package: String,
    generated: Generated,
    folder: PathBuf,
}

/// `checker` is another build of the command line, to test in place of this one.
pub fn run(seeds: Range<u64>, checker: Option<&Path>) -> Result<Tally> {
    let seeds: Vec<_> = seeds.collect();
    let batch_size = seeds.len().div_ceil(rayon::current_num_threads()).clamp(1, BATCH);
    let batch = |seeds: &[u64]| {
        let folder = tempfile::tempdir()?;
        examine(seeds, folder.path(), checker)
            .inspect(|_| eprintln!("seeds {} to {} done", seeds[0], seeds[seeds.len() - 1]))
    };
    seeds.par_chunks(batch_size).with_max_len(1).map(batch).try_reduce(Tally::default, |one, other| Ok(one.plus(other)))
}

/// Leaves each language's source and classes in a folder named after its seed.
pub fn examine(seeds: &[u64], folder: &Path, checker: Option<&Path>) -> Result<Tally> {
    let mut workshop = Workshop::new(folder)?;
    let samples: Vec<_> = seeds.iter().map(|&seed| Sample::new(seed, folder)).collect();
    compile(&mut workshop, &samples, folder)?;
    let mut reports = Vec::new();
    for sample in &samples {
        let report = sample.check(&workshop, checker).with_context(|| format!("cannot check seed {}", sample.seed))?;
        let programs: Vec<_> = report.programs().chain(&sample.generated.programs).cloned().collect();
        workshop.run_programs(
            &sample.folder,
            &format!("{}.L", sample.package),
            &programs,
            &sample.folder.join("endings"),
        )?;
        reports.push(report);
    }
    workshop.finish(None)?;
    let mut tally = Tally::default();
    for (sample, report) in samples.iter().zip(&reports) {
        tally.add(sample.seed, report, &std::fs::read_to_string(sample.folder.join("endings"))?);
        // The flows are this build's, so they say nothing about another.
        if checker.is_none() {
            tally.count(Count::ForbiddenTrace, sample.seed, sample.has_forbidden_trace(&workshop)?);
        }
    }
    Ok(tally)
}

fn compile(workshop: &mut Workshop, samples: &[Sample], folder: &Path) -> Result<()> {
    let (generated, classes, runtime) = (folder.join("generated"), folder.join("classes"), workshop.runtime(Form::New));
    workshop.javac(&[files::in_repository("rust/devtools/java/lib")], &[], &["-g"], &runtime)?;
    for sample in samples {
        let source = sample.folder.join("language.nl");
        files::write(&source, &sample.generated.source)?;
        translate(&[source], &[], Form::New, &generated)?;
    }
    workshop.javac(&[generated], &[runtime], &["-g"], &classes)?;
    workshop.finish(None)?;
    Ok(samples
        .iter()
        .try_for_each(|sample| std::fs::rename(classes.join(&sample.package), sample.folder.join(&sample.package)))?)
}

impl Sample {
    fn new(seed: u64, folder: &Path) -> Self {
        let package = format!("g{seed}");
        Self {
            seed,
            generated: generate::language(&package, seed, seed % 2 == 1),
            package,
            folder: folder.join(seed.to_string()),
        }
    }

    fn has_forbidden_trace(&self, workshop: &Workshop) -> Result<bool> {
        let class_path = vec![self.folder.clone().into(), workshop.runtime(Form::New).into()];
        let language = crate::fixtures::load(&Inputs { class_path, ..Inputs::default() })?;
        let traces = std::fs::read_to_string(self.folder.join("endings.traces"))?;
        let first = traces::forbidden(&language, &traces).first().copied();
        Ok(first.inspect(|trace| eprintln!("no flow allows {trace}")).is_some())
    }

    /// Without sources, so that findings have the generated Java's lines, as stack traces do.
    fn check(&self, workshop: &Workshop, checker: Option<&Path>) -> Result<Report> {
        let class_path = std::env::join_paths([self.folder.clone(), workshop.runtime(Form::New)])?;
        let fixed = [
            "nlgcheck",
            "check",
            "--format=json",
            "--threads=1",
            &format!("--language={}.L", self.package),
            "--classpath",
        ]
        .map(OsString::from);
        let arguments: Vec<_> = fixed.into_iter().chain([class_path]).collect();
        let (out, err) = match checker {
            Some(checker) => {
                Command::new(checker).args(&arguments[1..]).output().map(|output| (output.stdout, output.stderr))?
            }
            None => {
                let outcome = nlgcheck::cli::run(arguments, false, |_| true);
                (outcome.out.into(), outcome.err.into())
            }
        };
        serde_json::from_slice(&out).with_context(|| String::from_utf8_lossy(&err).into_owned())
    }
}
