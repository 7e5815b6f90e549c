use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;
use nlgcheck::{Project, Watch};
use nlgcheck_analysis::Detail;
use nlgcheck_devtools::translate::Form;
use nlgcheck_devtools::{dump, java, oracle, translate};

/// Tools for developing nlgcheck.
#[derive(Parser)]
enum Command {
    /// Translate .nl files to Java, in place of Neverlang's compiler
    Translate {
        sources: Vec<PathBuf>,
        /// Sources that are only needed for their labels
        #[arg(long)]
        reference: Vec<PathBuf>,
        #[arg(long, value_enum, default_value = "2.5")]
        form: Form,
        #[arg(long)]
        out: PathBuf,
    },
    /// Write the sources of the stand-in for Neverlang's runtime
    StandIn {
        #[arg(long, value_enum, default_value = "2.5")]
        form: Form,
        #[arg(long)]
        out: PathBuf,
    },
    /// Parse .nl files, and count them
    Parse { sources: Vec<PathBuf> },
    /// Test the solver against the interpreter, on random languages
    Oracle {
        #[arg(long, default_value_t = 100_000)]
        languages: u64,
        #[arg(long, default_value_t = 0)]
        first_seed: u64,
        /// Print the first language and its findings instead
        #[arg(long)]
        show: bool,
    },
    /// Print the model of a language, to compare it with another build of the same sources
    Dump(nlgcheck::Inputs),
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Translate { sources, reference, form, out } => translate::translate(&sources, &reference, form, &out)?,
        Command::StandIn { form, out } => java::write_stand_in(form, &out)?,
        Command::Parse { sources } => println!("{} files parsed", translate::parse_all(&sources)?.len()),
        Command::Oracle { first_seed, show: true, .. } => {
            let language = oracle::generate::language(first_seed);
            print!("{}", dump::language(&language));
            for finding in nlgcheck_analysis::check(&language, Detail::Explanations, &Watch::default())? {
                let witness = finding.witness.map(|witness| (witness.program, witness.confirmed));
                println!("{} at {:?}: {} {witness:?}", finding.rule.name, finding.primary.anchor, finding.message);
            }
        }
        Command::Oracle { languages, first_seed, .. } => {
            let tally = oracle::run(first_seed..first_seed + languages)?;
            println!("{tally}");
            ensure!(tally.missed.is_empty(), "the solver missed a failure");
        }
        Command::Dump(inputs) => {
            let watch = Watch::default();
            Project::open(&inputs, &watch)?
                .languages(&watch)?
                .iter()
                .for_each(|language| print!("{}", dump::language(language)));
        }
    }
    Ok(())
}
