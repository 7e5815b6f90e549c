use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use clap::Parser;
use nlgcheck::{Project, Watch};
use nlgcheck_analysis::Detail;
use nlgcheck_devtools::{bench, dump, evaluation, fuzz, java_oracle, oracle};
use nlgcheck_stand_in::translate;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Tools for developing nlgcheck.
#[derive(Parser)]
enum Command {
    #[command(flatten)]
    StandIn(nlgcheck_stand_in::Command),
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
    /// Test verdicts against real bytecode, on generated languages
    JavaOracle {
        #[arg(long, default_value_t = 10_000)]
        languages: u64,
        #[arg(long, default_value_t = 0)]
        first_seed: u64,
        /// Test this build of the command line instead
        #[arg(long, value_name = "FILE")]
        checker: Option<PathBuf>,
        /// Keep the languages' sources and classes in this folder
        #[arg(long, value_name = "DIR")]
        keep: Option<PathBuf>,
    },
    /// Print the model of a language, to compare it with another build of the same sources
    Dump(nlgcheck::Inputs),
    /// Measure the speed targets. `scripts/gradle benchmark` supplies what this needs
    Bench(bench::Bench),
    /// Mutate the examples, and compare the paper's algorithms with ours
    Evaluate {
        /// The time limit for each of the paper's algorithms
        #[arg(long, default_value_t = 60)]
        seconds: u64,
    },
    /// Run `cargo fuzz` on a reader of foreign input
    Fuzz {
        #[arg(value_enum)]
        target: nlgcheck_fuzz::Target,
        #[arg(long, default_value_t = 600)]
        seconds: u64,
    },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::StandIn(command) => command.run()?,
        Command::Parse { sources } => println!("{} files parsed", translate::parse_all(&sources)?.len()),
        Command::Oracle { first_seed, show: true, .. } => {
            let language = oracle::generate::language(first_seed);
            print!("{}", dump::language(&language));
            for finding in nlgcheck_analysis::check(&language, Detail::Explanations, &Watch::default())?.findings {
                let witness = finding.witness.map(|witness| (witness.program, witness.confirmed));
                println!("{} at {:?}: {} {witness:?}", finding.rule.name, finding.primary.anchor, finding.message);
                finding.related.iter().for_each(|remark| println!("  at {:?}: {}", remark.anchor, remark.text));
                finding.help.iter().for_each(|help| println!("  help: {help}"));
            }
        }
        Command::Oracle { languages, first_seed, .. } => {
            let tally = oracle::run(first_seed..first_seed + languages)?;
            println!("{tally}");
            ensure!(tally.missed.is_empty(), "the solver missed a failure");
        }
        Command::JavaOracle { languages, first_seed, checker, keep } => {
            let seeds = first_seed..first_seed + languages;
            let tally = match keep {
                Some(folder) => java_oracle::examine(&Vec::from_iter(seeds), &folder, checker.as_deref())?,
                None => java_oracle::run(seeds, checker.as_deref())?,
            };
            print!("{tally}");
            ensure!(
                java_oracle::Tally::MUST_BE_ZERO.iter().all(|&count| tally.seeds(count).is_empty()),
                "a verdict is false"
            );
        }
        Command::Bench(bench) => bench.run()?,
        Command::Evaluate { seconds } => nlgcheck::on_workers(None, || evaluation::run(Duration::from_secs(seconds)))?,
        Command::Fuzz { target, seconds } => fuzz::run(target, seconds)?,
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
