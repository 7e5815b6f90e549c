//! Compiles fixtures with javac, against the stand-in runtime.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use nlgcheck_jvm::Jdk;

use crate::files;
use crate::translate::{Form, translate};

/// Version 2.1 keeps these in the package `dexter`.
const MOVED_CLASSES: [&str; 2] = ["ASTNode", "UndefinedAttributeException"];

fn with_imports_of(form: Form, java: &str) -> String {
    let moved = MOVED_CLASSES.iter().filter(|_| form == Form::Old);
    moved.fold(java.into(), |java, class| {
        java.replace(&format!("neverlang.runtime.{class}"), &format!("neverlang.runtime.dexter.{class}"))
    })
}

/// Writes the stand-in runtime's sources.
pub fn write_stand_in(form: Form, out: &Path) -> Result<()> {
    let root = files::in_repository("rust/stand-in/java/runtime");
    for path in files::with_extension(&root, "java") {
        let (mut java, mut relative) = (std::fs::read_to_string(&path)?, path.strip_prefix(&root)?.to_path_buf());
        if form == Form::Old {
            if MOVED_CLASSES.iter().any(|class| path.ends_with(format!("{class}.java"))) {
                java = java.replace("package neverlang.runtime;", "package neverlang.runtime.dexter;");
                relative = Path::new("neverlang/runtime/dexter").join(relative.strip_prefix("neverlang/runtime")?);
            }
            java = java.replace(
                "package neverlang.runtime;",
                "package neverlang.runtime;\nimport neverlang.runtime.dexter.*;",
            );
        }
        files::write(&out.join(relative), with_imports_of(form, &java))?;
    }
    Ok(())
}

/// Runs a command, and fails with what it printed unless it succeeds.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {:?}", command.get_program()))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "{:?} failed:\n{out}{err}", command.get_program());
    Ok(out.into_owned())
}

/// The JDKs to test with, oldest first: those that `NLGCHECK_JDKS` lists, or else those in `/usr/lib/jvm`.
pub fn installed_jdks() -> Vec<(u32, PathBuf)> {
    let listed = std::env::var_os("NLGCHECK_JDKS").map(|paths| std::env::split_paths(&paths).collect::<Vec<_>>());
    let found =
        || Path::new("/usr/lib/jvm").read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    let homes = listed.unwrap_or_else(found).into_iter().chain(std::env::var_os("JAVA_HOME").map(PathBuf::from));
    let mut jdks: Vec<_> = homes
        .filter(|home| home.join("bin/javac").exists())
        .filter_map(|home| Some((Jdk::locate(Some(&home)).ok()?.release(), home)))
        .collect();
    jdks.sort();
    jdks.dedup_by_key(|jdk| jdk.0);
    jdks
}

/// The stand-in runtime in both forms and the test harness, compiled, and jobs to run with them in one JVM.
pub struct Workshop {
    folder: PathBuf,
    jobs: Vec<String>,
}

impl Workshop {
    pub fn new(folder: &Path) -> Result<Self> {
        let mut workshop = Self { folder: folder.into(), jobs: Vec::new() };
        let [old, new] = [Form::Old, Form::New].map(|form| workshop.runtime(form).with_extension("src"));
        write_stand_in(Form::Old, &old)?;
        write_stand_in(Form::New, &new)?;
        let harness = files::in_repository("rust/stand-in/java/harness");
        let sources = [&new, &harness].map(|root| files::with_extension(root, "java")).concat();
        run(Command::new("javac")
            .args(["--release", "17", "-Xlint:all", "-Werror", "-d"])
            .arg(workshop.runtime(Form::New))
            .args(sources))?;
        workshop.javac(&[old, harness.join("Opaque.java")], &[], &["--release", "17"], &workshop.runtime(Form::Old))?;
        Ok(workshop)
    }

    pub fn runtime(&self, form: Form) -> PathBuf {
        self.folder.join(format!("runtime-{form:?}"))
    }

    /// Queues the translation and compilation of the `.nl` and Java files in or at `sources`.
    pub fn build(&mut self, sources: &[PathBuf], form: Form, options: &[&str], classes: &Path) -> Result<()> {
        self.build_over(&[], sources, form, options, classes)
    }

    /// The same, for sources that use `jars`.
    pub fn build_over(
        &mut self,
        jars: &[PathBuf],
        sources: &[PathBuf],
        form: Form,
        options: &[&str],
        classes: &Path,
    ) -> Result<()> {
        let generated = classes.with_extension("generated");
        if generated.exists() {
            std::fs::remove_dir_all(&generated)?;
        }
        translate(sources, &[], form, &generated)?;
        for java in files::with_extension(&generated, "java").into_iter().filter(|_| form == Form::Old) {
            files::write(&java, with_imports_of(form, &std::fs::read_to_string(&java)?))?;
        }
        for helper in sources.iter().flat_map(|root| files::with_extension(root, "java")) {
            files::write(
                &generated.join(helper.file_name().unwrap_or_default()),
                with_imports_of(form, &std::fs::read_to_string(&helper)?),
            )?;
        }
        self.javac(&[generated], &[&[self.runtime(form)], jars].concat(), options, classes)
    }

    pub fn javac(
        &mut self,
        sources: &[PathBuf],
        class_path: &[PathBuf],
        options: &[&str],
        classes: &Path,
    ) -> Result<()> {
        std::fs::create_dir_all(classes)?;
        let class_path = std::env::join_paths(class_path.iter().map(PathBuf::as_path).chain([classes]))?;
        let fixed = [
            "javac",
            "-nowarn",
            "-Xlint:none",
            "-proc:none",
            "-encoding",
            "UTF-8",
            "-cp",
            &class_path.to_string_lossy(),
            "-d",
            &classes.to_string_lossy(),
        ]
        .join("\t");
        let sources =
            sources.iter().flat_map(|root| files::with_extension(root, "java")).map(|path| path.display().to_string());
        self.jobs.push(
            [fixed]
                .into_iter()
                .chain(options.iter().map(ToString::to_string))
                .chain(sources)
                .collect::<Vec<_>>()
                .join("\t"),
        );
        Ok(())
    }

    /// Queues a run of the real bytecode on small trees, whose failures go to `output`.
    pub fn explore(&mut self, classes: &Path, language: &str, output: &Path) {
        self.jobs.push(format!("explore\t{}\t{language}\t{}", classes.display(), output.display()));
    }

    /// Queues a run of `programs`. `output` gets a line for each, with the ways that it can end between tabs.
    /// The file with the extension `traces` beside it gets what the actions did, as `Trace.java` describes.
    pub fn run_programs(&mut self, classes: &Path, language: &str, programs: &[String], output: &Path) -> Result<()> {
        let list = output.with_extension("programs");
        files::write(&list, programs.iter().map(|program| format!("{program}\n")).collect::<String>())?;
        self.jobs.push(format!("run\t{}\t{language}\t{}\t{}", classes.display(), output.display(), list.display()));
        Ok(())
    }

    /// Does the queued jobs, with the JDK at `home` or else the one on `PATH`.
    pub fn finish(&mut self, home: Option<&Path>) -> Result<()> {
        if self.jobs.is_empty() {
            return Ok(());
        }
        let jobs = self.folder.join("jobs");
        files::write(&jobs, std::mem::take(&mut self.jobs).join("\n"))?;
        let mut java = Command::new(home.map_or_else(|| "java".into(), |home| home.join("bin/java")));
        java.args([
            "-XX:-OmitStackTraceInFastThrow",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:MaxRAMPercentage=50",
            "-cp",
        ]);
        run(java.arg(self.runtime(Form::New)).arg("harness.Batch").arg(jobs)).map(drop)
    }
}
