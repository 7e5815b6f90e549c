//! The speed targets, measured as `docs/benchmarks.md` describes.

pub mod generate;
mod measure;
pub mod shapes;
mod whole;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::Args;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::{Workshop, run};

use self::measure::{Measure, medians};

const UNRELATED_JARS: usize = 200;

#[derive(Args)]
pub struct Bench {
    /// Measure only the whole languages and their mutants
    #[arg(long)]
    whole: bool,
    /// The class path of Soot 4.6.0, to compare with
    #[arg(long)]
    soot: Option<OsString>,
    /// A folder with at least 200 jars
    #[arg(long, default_value = "/usr/share/java")]
    jars: PathBuf,
}

fn command<'a>(program: impl AsRef<std::ffi::OsStr>, arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

fn check(language: &Path, before: &[PathBuf]) -> Result<Command> {
    let mut command =
        command(files::in_repository("target/release/nlgcheck"), ["check", "--warnings-as-errors", "--source"]);
    command
        .arg(language.join("src"))
        .arg("--classpath")
        .arg(std::env::join_paths(before.iter().chain([&language.join("classes")]))?);
    Ok(command)
}

fn show(what: &str, measure: Measure) {
    println!("{what}: {:.1} ms, {:.0} MB", measure.milliseconds, measure.megabytes);
}

fn judge(what: &str, value: f64, target: &str, is_met: bool) {
    println!("  {what}: {value:.2} (target: {target}; {})", if is_met { "met" } else { "MISSED" });
}

impl Bench {
    pub fn run(&self) -> Result<()> {
        let folder = files::in_repository("build/benchmark");
        let mut workshop = Workshop::new(&folder)?;
        whole::measure(&mut workshop, &folder.join("whole"))?;
        if self.whole {
            return Ok(());
        }
        let [small, medium, large] =
            [230, 2_300, 23_000].map(|productions| (productions, folder.join(productions.to_string())));
        for (productions, language) in [&small, &medium, &large] {
            println!("building the language of {productions} productions");
            generate::build(&mut workshop, *productions, language)?;
        }

        let [mut cached, mut uncached] =
            [check(&small.1, &self.unrelated_jars()?)?, check(&small.1, &self.unrelated_jars()?)?];
        cached.arg("--cache-dir").arg(folder.join("cache"));
        uncached.arg("--no-cache");
        let [java, own, crowded, uncached] =
            medians([command("java", ["-version"]), check(&small.1, &[])?, cached, uncached], 3, 41)?;
        show("java -version", java);
        show("230 productions", own);
        let starts = own.cpu_milliseconds / java.cpu_milliseconds;
        judge("JVM starts, in CPU time", starts, "at most 1", starts <= 1.0);
        judge("megabytes", own.megabytes, "under 50", own.megabytes < 50.0);
        show("230 productions, behind 200 unrelated jars", crowded);
        show("  and with --no-cache", uncached);
        let ratio = crowded.milliseconds / own.milliseconds;
        judge("times without them", ratio, "at most 1.5", ratio <= 1.5);

        if let Some(soot) = &self.soot {
            let [soot, beside] = medians([soot_bound(soot, &mut workshop, &small.1)?, check(&small.1, &[])?], 1, 5)?;
            show("Soot loading the same action classes", soot);
            let ratio = soot.milliseconds / beside.milliseconds;
            judge("times nlgcheck", ratio, "at least 100", ratio >= 100.0);
        }

        let sizes = medians([check(&small.1, &[])?, check(&medium.1, &[])?, check(&large.1, &[])?], 1, 5)?;
        for (productions, pair) in [medium.0, large.0].into_iter().zip(sizes.windows(2)) {
            show(&format!("{productions} productions"), pair[1]);
            judge_growth(pair[0], pair[1]);
        }
        judge("megabytes", sizes[2].megabytes, "under 400", sizes[2].megabytes < 400.0);
        measure_shapes(&mut workshop, &folder)?;
        in_warm_daemon(&folder.join("gradle"), &small.1, &workshop.runtime(Form::New))
    }

    fn unrelated_jars(&self) -> Result<Vec<PathBuf>> {
        let jars: Vec<_> = files::with_extension(&self.jars, "jar")
            .into_iter()
            .filter(|jar| !jar.is_symlink())
            .take(UNRELATED_JARS)
            .collect();
        ensure!(
            jars.len() == UNRELATED_JARS,
            "{} has fewer than {UNRELATED_JARS} jars: name another folder with --jars",
            self.jars.display()
        );
        Ok(jars)
    }
}

fn soot_bound(soot: &OsString, workshop: &mut Workshop, language: &Path) -> Result<Command> {
    let (classes, driver, list) = (language.join("classes"), language.join("soot"), language.join("actions.txt"));
    let mut class_path: Vec<_> = std::env::split_paths(soot).collect();
    workshop.javac(
        &[files::in_repository("rust/devtools/java/soot")],
        &class_path,
        &["-Xlint:all,-path", "-Werror"],
        &driver,
    )?;
    workshop.finish(None)?;
    let name = |path: PathBuf| Some(path.strip_prefix(&classes).ok()?.with_extension("").to_str()?.replace('/', "."));
    let actions = files::with_extension(&classes, "class")
        .into_iter()
        .filter_map(name)
        .filter(|name| name.contains("$role$") && !name.ends_with("$syntax"));
    files::write(&list, actions.collect::<Vec<_>>().join("\n"))?;
    class_path.push(driver);
    let mut soot = command("java", ["-cp"]);
    soot.arg(std::env::join_paths(class_path)?)
        .arg("soot.SootBound")
        .arg(std::env::join_paths([classes, workshop.runtime(Form::New)])?)
        .arg(list);
    Ok(soot)
}

fn measure_shapes(workshop: &mut Workshop, folder: &Path) -> Result<()> {
    let mut build = |name: &str, sources: shapes::Files| {
        let language = folder.join(name);
        sources.iter().try_for_each(|(file, text)| files::write(&language.join("src").join(file), text))?;
        workshop.build(&[language.join("src")], Form::New, &["-g"], &language.join("classes"))?;
        check(&language, &[])
    };
    let commands = [
        command("java", ["-version"]),
        build("helpers", shapes::with_helpers(230, 2_000))?,
        build("five-types", shapes::with_types(5, 1))?,
        build("ten-types", shapes::with_types(10, 4))?,
        build("more-helpers", shapes::with_helpers(2_300, 20_000))?,
    ];
    workshop.finish(None)?;
    let [java, helpers, five_types, ten_types, more_helpers] = medians(commands, 1, 5)?;
    for (what, own, starts) in
        [("2,000 helpers", helpers, 2.0), ("5 types, 1 flag", five_types, 2.0), ("10 types, 4 flags", ten_types, 5.0)]
    {
        show(what, own);
        let ratio = own.milliseconds / java.milliseconds;
        judge("times java -version", ratio, &format!("at most {starts}"), ratio <= starts);
    }
    show("20,000 helpers", more_helpers);
    judge_growth(helpers, more_helpers);
    Ok(())
}

fn judge_growth(tenth: Measure, whole: Measure) {
    for (what, ratio) in
        [("time", whole.milliseconds / tenth.milliseconds), ("memory", whole.megabytes / tenth.megabytes)]
    {
        judge(&format!("times the {what} of a tenth"), ratio, "at most 15", ratio <= 15.0);
    }
}

fn in_warm_daemon(project: &Path, language: &Path, runtime: &Path) -> Result<()> {
    let repository = files::in_repository("build/repo");
    files::write(
        &project.join("settings.gradle"),
        format!("pluginManagement {{ repositories {{ maven {{ url = uri({repository:?}) }} }} }}\n"),
    )?;
    let (version, java, sources) = (env!("CARGO_PKG_VERSION"), language.join("java/0"), language.join("src"));
    let script = format!(
        "plugins {{ id 'java'; id 'nlgcheck' version '{version}' }}
sourceSets.main.java.srcDir {java:?}
dependencies {{ implementation files({runtime:?}) }}
nlgcheck {{ sourceDirs = [{sources:?}] }}
"
    );
    files::write(&project.join("build.gradle"), script)?;
    let gradle = |task| {
        let mut gradle =
            command(std::env::var_os("NLGCHECK_GRADLE").unwrap_or_else(|| "gradle".into()), ["--rerun-tasks", task]);
        gradle.current_dir(project);
        gradle
    };
    run(&mut gradle("nlgcheck"))?;
    let [compiling, checking] = medians([gradle("classes"), gradle("nlgcheck")], 5, 11)?;
    println!(
        "recompiling 230 productions in a warm daemon: {:.0} ms; with the task: {:.0} ms",
        compiling.milliseconds, checking.milliseconds
    );
    let ratio = checking.milliseconds / compiling.milliseconds;
    judge("times recompiling", ratio, "at most 1.15", ratio <= 1.15);
    Ok(())
}
