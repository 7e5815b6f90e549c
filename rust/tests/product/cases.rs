//! Checks each file in `cases/` in both compiled forms, and runs its real bytecode. `docs/architecture.md` gives the format.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use nlgcheck::{Diagnostic, Inputs, Report, Request, Severity, Watch};
use nlgcheck_report::Location;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::{Workshop, installed_jdks};

struct Case {
    source: PathBuf,
    text: String,
    out: PathBuf,
    /// The oldest Java that compiles it.
    release: u32,
}

/// A `//~ kind: text` comment.
struct Expectation<'a> {
    line: usize,
    kind: &'a str,
    text: &'a str,
}

impl Case {
    fn new(source: PathBuf, scratch: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(&source)?;
        let release = text.lines().find_map(|line| line.strip_prefix("//! java ")).map_or(Ok(8), str::parse)?;
        Ok(Self { out: scratch.join(source.file_stem().unwrap_or_default()), source, text, release })
    }

    fn classes(&self, form: Form) -> PathBuf {
        self.out.join(format!("{form:?}"))
    }

    fn queue(&self, workshop: &mut Workshop, jdk: u32) -> Result<()> {
        let sources = [self.source.clone(), self.source.with_extension("")];
        let release = self.release.to_string();
        workshop.build(&sources, Form::New, &["-g", "--release", &jdk.to_string()], &self.classes(Form::New))?;
        workshop.build(
            &sources,
            Form::Old,
            &["-g:none", "-source", &release, "-target", &release],
            &self.classes(Form::Old),
        )?;
        workshop.explore(&self.classes(Form::New), "L", &self.out.join("failures"));
        Ok(())
    }

    fn check(&self, form: Form, workshop: &Workshop) -> Result<Report> {
        let class_path = vec![self.classes(form).into(), workshop.runtime(form).into()];
        let inputs =
            Inputs { class_path, languages: vec!["L".into()], sources: vec![self.source.clone()], ..Inputs::default() };
        nlgcheck::check(&Request { inputs, ..Request::default() }, &Watch::default())
    }

    fn expectations(&self) -> Vec<Expectation<'_>> {
        let comments = self
            .text
            .lines()
            .zip(1..)
            .flat_map(|(text, line)| text.split("//~").skip(1).map(move |comment| (line, comment.trim())));
        comments
            .map(|(line, comment)| {
                comment.split_once(": ").map_or(Expectation { line, kind: comment, text: "" }, |(kind, text)| {
                    Expectation { line, kind, text }
                })
            })
            .collect()
    }

    fn compare(&self, report: &Report) -> Vec<String> {
        let expectations = self.expectations();
        let has_notes = self.text.contains("//! notes");
        let mut unexpected: Vec<_> =
            report.diagnostics.iter().filter(|found| has_notes || found.severity != Severity::Note).collect();
        let is_related = |note: &&nlgcheck_report::Note, wanted: &Expectation| {
            note.location.line == Some(wanted.line) && note.message.contains(wanted.text)
        };
        let mut problems = Vec::new();
        for wanted in &expectations {
            let is_met = if wanted.kind == "because" {
                report.diagnostics.iter().flat_map(|found| &found.related).any(|note| is_related(&note, wanted))
            } else {
                let matches = |found: &&Diagnostic| {
                    found.rule.name == wanted.kind
                        && found.location.line == Some(wanted.line)
                        && says(found).contains(wanted.text)
                };
                unexpected.iter().position(matches).map(|index| unexpected.remove(index)).is_some()
            };
            problems
                .extend((!is_met).then(|| format!("line {}: expected {}: {}", wanted.line, wanted.kind, wanted.text)));
        }
        problems.extend(unexpected.iter().map(|found| format!("unexpected {} at {}", found.rule.name, found.location)));
        let repeated =
            report.diagnostics.iter().flat_map(|found| found.related.windows(2)).find(|pair| pair[0] == pair[1]);
        problems.extend(repeated.map(|pair| format!("{} is shown twice", pair[0].location)));
        let is_excused = |found: &Diagnostic| {
            expectations.iter().any(|wanted| Some(wanted.line) == found.location.line && wanted.text == "unconfirmed")
        };
        let unconfirmed = report
            .diagnostics
            .iter()
            .filter(|found| found.severity == Severity::Error && !is_confirmed(found) && !is_excused(found));
        problems.extend(unconfirmed.map(|found| format!("unconfirmed error at {}", found.location)));
        problems
    }

    /// Real failures must be reported, and confirmed errors must be real. Both are matched by the generated Java's lines.
    fn compare_with_execution(&self, workshop: &Workshop) -> Result<Vec<String>> {
        // One rule reports both a failed cast and a null that is unboxed.
        let failures = std::fs::read_to_string(self.out.join("failures"))?.replace("null ", "cast ");
        let real: BTreeSet<_> = failures.lines().map(String::from).collect();
        // A mapping is known only from the source, so keep that and make its modules unfindable.
        let slices_only = self.out.join("slices.nl");
        files::write(
            &slices_only,
            self.text
                .lines()
                .map(|line| {
                    line.replacen("module ", if line.starts_with("module") { "module Gone" } else { "module " }, 1)
                        + "\n"
                })
                .collect::<String>(),
        )?;
        let report = Self { source: slices_only, text: String::new(), out: self.out.clone(), release: 0 }
            .check(Form::New, workshop)?;
        let place = |Location { file, line, .. }: &Location| {
            format!("{}:{}", file.rsplit('/').next().unwrap_or(file), line.unwrap_or(0))
        };
        let as_failure = |found: &Diagnostic| {
            let kind = match found.rule.name {
                "bad-attribute-type" => "cast",
                "bad-position" => "position",
                _ => "undefined",
            };
            format!("{kind} {}", place(&found.location))
        };
        let errors = || report.diagnostics.iter().filter(|found| found.severity == Severity::Error);
        // A cast may be on another line than its read.
        let is_at = |failure: &str, location: &Location| {
            let place = place(location);
            failure.ends_with(&place)
                || place.rsplit_once(':').is_some_and(|(file, _)| failure.starts_with(&format!("cast {file}:")))
        };
        let is_warned = |failure: &str| {
            report.diagnostics.iter().any(|found| {
                found.severity == Severity::Warning
                    && found.rule.denies_proof
                    && found
                        .related
                        .iter()
                        .map(|note| &note.location)
                        .chain([&found.location])
                        .any(|own| is_at(failure, own))
            })
        };
        let missed =
            real.iter().filter(|failure| !errors().any(|found| as_failure(found) == **failure) && !is_warned(failure));
        let is_conditional = |found: &Diagnostic| found.witness.iter().any(|witness| !witness.choices.is_empty());
        let must_happen = |found: &&Diagnostic| {
            is_confirmed(found) && !(is_conditional(found) && self.text.contains("//! conditions unmet"))
        };
        let unreal = errors().filter(must_happen).map(as_failure).filter(|failure| !real.contains(failure));
        Ok(missed
            .map(|failure| format!("a real failure is not reported: {failure}"))
            .chain(unreal.map(|failure| format!("a confirmed error does not happen: {failure}")))
            .collect())
    }
}

fn is_confirmed(found: &Diagnostic) -> bool {
    found.witness.as_ref().is_some_and(|witness| witness.confirmed)
}

/// What an expectation's text is looked for in. The marked source is between `«` and `»`, and the program between `` ` ``.
fn says(found: &Diagnostic) -> String {
    let Location { column, end_column, excerpt, .. } = &found.location;
    let marked: String = excerpt
        .iter()
        .flat_map(|line| line.chars())
        .take(end_column.unwrap_or(1) - 1)
        .skip(column.unwrap_or(1) - 1)
        .collect();
    let witness = found.witness.iter().map(|witness| {
        let choices: Vec<_> = witness.choices.iter().map(|choice| &*choice.message).collect();
        format!("{} `{}` when {choices:?}", if witness.confirmed { "on" } else { "unconfirmed" }, witness.program)
    });
    [format!("«{marked}»"), found.message.clone(), found.label.clone()]
        .into_iter()
        .chain(witness)
        .chain(found.help.iter().cloned())
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn every_case_gives_the_findings_in_its_comments_and_agrees_with_execution() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut workshop = Workshop::new(scratch.path())?;
    let (jdk, home) = installed_jdks()
        .into_iter()
        .rfind(|jdk| jdk.0 <= 25)
        .map_or((17, None), |(release, home)| (release, Some(home)));
    let only = std::env::var("CASE").unwrap_or_default();
    let mut cases = Vec::new();
    for source in files::with_extension(&files::in_repository("rust/tests/cases"), "nl")
        .into_iter()
        .filter(|path| path.to_string_lossy().contains(&only))
    {
        let case = Case::new(source, scratch.path())?;
        if case.release > jdk {
            eprintln!("skipped {}: it needs a JDK {}", case.source.display(), case.release);
            continue;
        }
        case.queue(&mut workshop, jdk)?;
        cases.push(case);
    }
    assert!(!cases.is_empty());
    workshop.finish(home.as_deref())?;

    let mut problems = String::new();
    for case in &cases {
        for form in [Form::New, Form::Old] {
            let report = case.check(form, &workshop)?;
            let is_compared = form == Form::New || !case.text.contains("//! needs debug information");
            let mut own = if is_compared { case.compare(&report) } else { Vec::new() };
            // The comparison goes by the generated Java's lines, which it gets by hiding the source.
            if form == Form::New && !case.text.contains("//! needs source") {
                own.extend(case.compare_with_execution(&workshop)?);
            }
            if !own.is_empty() {
                let text = report.text(nlgcheck_report::TextStyle {
                    shows_notes: case.text.contains("//! notes"),
                    ..Default::default()
                });
                problems += &format!("=== {} ({form:?})\n{}\n{text}\n", case.source.display(), own.join("\n"));
                break;
            }
        }
    }
    assert!(problems.is_empty(), "{problems}");
    Ok(())
}
