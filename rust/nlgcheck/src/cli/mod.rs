//! The command line. The Gradle plugin passes the same arguments, so the two cannot drift apart.

mod attributes;
mod graph;
mod supervise;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Parser, ValueEnum};
use nlgcheck_analysis::{Anchor, Rule, mutation, rules};
use nlgcheck_report::{TextStyle, mutants, printable};

use crate::locate::Locator;
use crate::{Host, Inputs, Project, Report, Request, Scope, Severity, Watch, files, on_workers, replay};

const RULES_INTRODUCTION: &str = "\
# Rules

This page is the output of `nlgcheck explain`.

To accept a finding, put `// nlgcheck: ignore RULE` at the end of its line, or alone on the line before. Commas separate
several rules. A language is not called proved while a hidden finding denies the proof.
";

const NO_ERRORS: u8 = 0;
const ERRORS: u8 = 1;
const COULD_NOT_CHECK: u8 = 2;

/// Proves that no program of a Neverlang language reads an undefined or ill-typed attribute.
#[derive(Parser)]
#[command(
    name = "nlgcheck",
    version,
    after_help = "Exit status: 0 for no errors, 1 for errors, 2 if it could not check."
)]
enum Command {
    /// Check languages and libraries
    Check(Check),
    /// Check, then run each finding's program on the Neverlang of the class path. This runs your actions, which may write files
    Replay {
        #[command(flatten)]
        check: Check,
        #[command(flatten)]
        settings: replay::Settings,
    },
    /// List what each nonterminal is given and gives, and what a new production must write
    Attributes(attributes::Attributes),
    /// Draw the control flow of a role, or of a module's actions, as DOT
    Graph(graph::Graph),
    /// Rename each attribute access in turn, and count the mutants that a check detects
    Mutate {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        host: Host,
    },
    /// Print a rule's page, or all of them
    Explain { rule: Option<String> },
}

#[derive(Args)]
struct Check {
    #[command(flatten)]
    request: Request,
    #[command(flatten)]
    host: Host,
    #[command(flatten)]
    scope: Scope,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write nlgcheck.txt, .json, .sarif and .html into this folder
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
    /// Make paths in SARIF and in GitHub's annotations relative to this folder, such as the root of the repository
    #[arg(long, value_name = "DIR", requires = "project_dir")]
    sarif_root: Option<PathBuf>,
    /// Show notes in the text, instead of counting them
    #[arg(long)]
    notes: bool,
    /// Exit with 0 even if there are errors
    #[arg(long)]
    ignore_failures: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Sarif,
    Html,
    /// One line for each cause, for editors
    Short,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub status: u8,
    pub out: String,
    pub err: String,
}

/// Runs a command. `arguments` start with the program's name.
///
/// `attend` is called on this thread while the command runs, with a line of progress when there is one to show.
/// If it returns false, the command is cancelled. A panic in the command becomes status 2.
pub fn run(arguments: Vec<OsString>, colour: bool, attend: impl FnMut(Option<&str>) -> bool) -> Outcome {
    let command = match Command::try_parse_from(arguments) {
        Ok(command) => command,
        Err(usage) if usage.use_stderr() => {
            return Outcome { status: COULD_NOT_CHECK, err: usage.to_string(), ..Outcome::default() };
        }
        Err(help) => return printed(help.to_string()),
    };
    supervise::supervise(|watch| command.execute(colour, watch), attend).unwrap_or_else(|error| {
        let lines: Vec<_> = format!("{error:#}").lines().map(printable).collect();
        Outcome { status: COULD_NOT_CHECK, err: format!("nlgcheck: {}\n", lines.join("\n")), ..Outcome::default() }
    })
}

fn printed(out: String) -> Outcome {
    Outcome { out, ..Outcome::default() }
}

impl Command {
    fn execute(&self, colour: bool, watch: &Watch) -> Result<Outcome> {
        match self {
            Self::Check(check) => {
                check.publish(&crate::check_scoped(&check.request, &check.host, &check.scope, watch)?, colour)
            }
            Self::Replay { check, settings } => {
                check.publish(&replay::replay(&check.request, (&check.host, &check.scope), settings, watch)?, colour)
            }
            Self::Attributes(attributes) => attributes.list(watch).map(printed),
            Self::Graph(graph) => graph.draw(watch).map(printed),
            Self::Mutate { inputs, host } => on_workers(inputs.threads, || mutate(inputs, host, watch)).map(printed),
            Self::Explain { rule: Some(name) } => Ok(printed(Rule::named(name)?.page())),
            Self::Explain { rule: None } => {
                let pages = rules::ALL.map(Rule::page).join("\n");
                Ok(printed(format!("{RULES_INTRODUCTION}\n{pages}")))
            }
        }
    }
}

impl Check {
    fn publish(&self, report: &Report, colour: bool) -> Result<Outcome> {
        if let Some(folder) = &self.reports {
            for (format, extension) in
                [(Format::Text, "txt"), (Format::Json, "json"), (Format::Sarif, "sarif"), (Format::Html, "html")]
            {
                let style = TextStyle { shows_notes: true, ..TextStyle::default() };
                files::write(&folder.join("nlgcheck").with_extension(extension), &self.render(format, report, style))?;
            }
        }
        let style = TextStyle {
            colour: colour && self.output.is_none(),
            shows_notes: self.notes,
            root: self.request.inputs.project_dir.as_deref(),
        };
        let mut out = self.render(self.format, report, style);
        if let Some(path) = &self.output {
            files::write(path, &std::mem::take(&mut out))?;
        }
        let status = if report.count(Severity::Error) == 0 || self.ignore_failures { NO_ERRORS } else { ERRORS };
        let notices = report.notices.iter().cloned().chain(self.output.as_ref().map(|_| report.summary()));
        Ok(Outcome { status, out, err: notices.map(|notice| format!("nlgcheck: {}\n", printable(&notice))).collect() })
    }

    fn render(&self, format: Format, report: &Report, style: TextStyle) -> String {
        match (format, &self.sarif_root, &self.request.inputs.project_dir) {
            (Format::Text, ..) => report.text(style),
            (Format::Short, ..) => report.short(style),
            (Format::Github, root, _) => report.github(style, root.as_deref()),
            (Format::Json, ..) => report.json(),
            (Format::Sarif, Some(root), Some(project)) => report.sarif_below(root, project),
            (Format::Sarif, ..) => report.sarif(),
            (Format::Html, ..) => report.html(),
        }
    }
}

fn mutate(inputs: &Inputs, host: &Host, watch: &Watch) -> Result<String> {
    let project = Project::open(inputs, watch)?.hosted_by(host);
    let mut rows = Vec::new();
    for language in project.languages(watch)? {
        let locator = Locator::new(project.inputs, &project.sources, &language);
        let locate = |mutant: mutation::Mutant| {
            let (action, site) = mutant.sites[0];
            let attribute = language.actions[action].sites[site].name.as_deref().unwrap_or_default().into();
            (mutant, attribute, locator.location(&Anchor::Site(action, site)))
        };
        rows.push(mutants::Row {
            language: language.name.to_string(),
            mutants: mutation::mutate(&language, watch)?.into_iter().map(locate).collect(),
        });
    }
    Ok(mutants::table(&rows))
}
