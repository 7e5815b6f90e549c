//! Runs the programs of findings on the user's own Neverlang, to see whether they fail as we say.

mod case;
mod jvm;
mod samples;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use nlgcheck_analysis::Detail;
use nlgcheck_report::{Replay, ReplayOutcome};

pub use self::case::Case;
use self::jvm::Runner;
use self::samples::Splicer;
use crate::{Host, Report, Request, Scope, Severity, Watch, checking, files};

#[derive(Args)]
pub struct Settings {
    /// Write each replayed program into this folder, named after its finding's fingerprint
    #[arg(long, value_name = "DIR", default_value = "build/nlgcheck/programs")]
    programs: PathBuf,
    /// A folder of programs that run. Each is tried alone, and with a part of a finding's program put into it
    #[arg(long, value_name = "DIR")]
    samples: Option<PathBuf>,
    /// How long one program may run
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
    /// After this long, no further program is tried for a finding
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    time_budget: u32,
    /// The heap of the JVM that runs the programs
    #[arg(long, value_name = "MEGABYTES", default_value_t = 512, value_parser = clap::value_parser!(u32).range(16..))]
    memory_limit: u32,
}

pub fn replay(request: &Request, surroundings: (&Host, &Scope), settings: &Settings, watch: &Watch) -> Result<Report> {
    let samples = settings.samples.as_deref().map(samples::read).transpose()?.unwrap_or_default();
    let (mut report, cases) = checking::check(request, surroundings, Detail::Trials, watch)?;
    if cases.is_empty() {
        return Ok(report);
    }
    let mut runner = Runner::new(&request.inputs, settings)?;
    for (number, case) in cases.iter().enumerate() {
        watch.report(format!("replaying finding {} of {}", number + 1, cases.len()))?;
        let annotation = report.languages.iter().find_map(|language| language.annotations.get(&case.fingerprint));
        if annotation.and_then(|own| own.replay.as_ref()).is_some_and(|own| own.outcome == ReplayOutcome::Reproduced) {
            continue;
        }
        let Some(mut replay) = try_programs(&mut runner, case, &samples, settings, watch)? else { continue };
        let file = settings.programs.join(&case.fingerprint).with_extension("txt");
        files::write(&file, &format!("{}\n", replay.program))?;
        replay.file = Some(file.display().to_string());
        let settled = report
            .diagnostics
            .iter_mut()
            .filter(|own| own.fingerprint == case.fingerprint && replay.outcome == ReplayOutcome::Reproduced);
        settled.filter(|own| own.rule.severity == Severity::Warning).for_each(|own| own.severity = Severity::Error);
        if let Some(annotation) =
            report.languages.iter_mut().find_map(|language| language.annotations.get_mut(&case.fingerprint))
        {
            annotation.replay = Some(replay);
        }
    }
    checking::sort(&mut report);
    Ok(report)
}

/// The run that reproduces the finding, or else the first.
fn try_programs(
    runner: &mut Runner,
    case: &Case,
    samples: &[String],
    settings: &Settings,
    watch: &Watch,
) -> Result<Option<Replay>> {
    let (started, budget) = (Instant::now(), Duration::from_secs(settings.time_budget.into()));
    let mut first: Option<Replay> = None;
    let (own, others) = case.programs.split_at(1);
    // A failure that needs no condition is settled by its own program.
    let samples = if case.assumptions.is_empty() { samples } else { &[] };
    let splicer = Splicer::new(&case.grammar, case.start);
    let spliced = samples.iter().flat_map(|sample| splicer.put_into(sample, &own[0]));
    let programs = own.iter().chain(samples).cloned().chain(spliced).chain(others.iter().cloned());
    for (tried, program) in (1..).zip(programs) {
        let (outcome, detail) = case.judge(&runner.run(&case.language, &program, watch)?);
        let assumptions = if outcome == ReplayOutcome::Ran { case.assumptions.clone() } else { Vec::new() };
        let replay = Replay { outcome, program, file: None, tried, detail, assumptions };
        if outcome == ReplayOutcome::Reproduced {
            return Ok(Some(replay));
        }
        first.get_or_insert(replay).tried = tried;
        if started.elapsed() >= budget {
            break;
        }
    }
    Ok(first)
}
