//! The forked JVM. It is shared until a program leaves it in doubt, and it does not outlive its [`Runner`].

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use nlgcheck_jvm::Jdk;
use tempfile::TempDir;

use super::Settings;
use crate::{Inputs, Watch, files, project};

const POLL: Duration = Duration::from_millis(2);
/// What a JVM may take to start, on top of the program's time.
const STARTUP: Duration = Duration::from_secs(60);

pub enum Ending {
    Returned,
    /// The exception and its causes.
    Threw(Vec<Thrown>),
    TimedOut,
    Exited(ExitStatus),
}

pub struct Thrown {
    pub class: String,
    message: String,
    /// Each frame's class and line, innermost first.
    pub frames: Vec<(String, u32)>,
}

pub struct Runner {
    jvm: Option<Jvm>,
    folder: TempDir,
    java: PathBuf,
    arguments: Vec<OsString>,
    time_limit: Duration,
    runs: usize,
}

struct Jvm(Child);

impl Drop for Jvm {
    fn drop(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        // It may have ended by itself.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

impl Thrown {
    pub fn describe(&self) -> String {
        if self.message.is_empty() { self.class.clone() } else { format!("{}: {}", self.class, self.message) }
    }
}

impl Runner {
    pub fn new(inputs: &Inputs, settings: &Settings) -> Result<Self> {
        let tools = Jdk::locate(inputs.jdk.as_deref())?.home().join("bin");
        let folder = tempfile::tempdir().context("cannot make a temporary folder for the replay: check TMPDIR")?;
        let source = folder.path().join("NlgcheckReplay.java");
        files::write(&source, include_str!("NlgcheckReplay.java"))?;
        let compiled = Command::new(tools.join("javac")).arg("-proc:none").arg(&source).stdin(Stdio::null()).output();
        let compiled = compiled.with_context(|| {
            format!("cannot run javac in {}: a replay needs a whole JDK, so name one with --jdk", tools.display())
        })?;
        ensure!(
            compiled.status.success(),
            "cannot compile the replay's runner: {}",
            String::from_utf8_lossy(&compiled.stderr)
        );

        let entries = project::entries(&inputs.class_path)?.into_iter().enumerate();
        let entries =
            entries.map(|(number, entry)| Ok(in_ascii(&entry, &folder.path().join(format!("entry{number}")))? + "\n"));
        files::write(&folder.path().join("classpath"), &entries.collect::<Result<String>>()?)?;
        let heap = format!("-Xmx{}m", settings.memory_limit).into();
        let arguments = vec![
            heap,
            "-Djava.awt.headless=true".into(),
            "-cp".into(),
            folder.path().into(),
            "NlgcheckReplay".into(),
            folder.path().into(),
        ];
        let time_limit = Duration::from_secs(settings.time_limit.into());
        Ok(Self { jvm: None, folder, java: std::path::absolute(tools.join("java"))?, arguments, time_limit, runs: 0 })
    }

    fn start(&self) -> Result<Jvm> {
        let working = self.folder.path().join(format!("work{}", self.runs));
        std::fs::create_dir(&working)?;
        let mut command = Command::new(&self.java);
        command
            .args(&self.arguments)
            .current_dir(working)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        Ok(Jvm(command
            .spawn()
            .with_context(|| format!("cannot start {}: name a JDK with --jdk", self.java.display()))?))
    }

    pub fn run(&mut self, language: &str, program: &str, watch: &Watch) -> Result<Ending> {
        self.runs += 1;
        let stem = self.folder.path().join(self.runs.to_string());
        files::write(&stem.with_extension("txt"), program)?;
        let mut jvm = self.jvm.take().map_or_else(|| self.start(), Ok)?;
        // If the JVM is gone, waiting for it says so.
        let _ = jvm.0.stdin.as_mut().map(|requests| writeln!(requests, "{} {language}", self.runs));
        let result = match self.wait(&mut jvm, &stem, watch)? {
            Ok(result) => result,
            Err(ending) => return Ok(ending),
        };
        let mut lines = result.lines();
        let (status, detail) = lines.next().and_then(|line| line.split_once('\t')).unwrap_or_default();
        match status {
            "no-exec" => bail!(
                "cannot replay `{language}`: the Neverlang on the class path has no `Language.exec(String, File)`. Put the runtime of Neverlang 2.1 or later there"
            ),
            "no-language" => bail!(
                "cannot replay `{language}`, since it cannot be loaded ({detail}): put its runtime dependencies on the class path"
            ),
            "clean" => self.jvm = Some(jvm),
            _ => {}
        }
        let chain: Vec<_> = lines.map(thrown).collect();
        Ok(if chain.is_empty() { Ending::Returned } else { Ending::Threw(chain) })
    }

    /// The text of the result, or how the run ended without one.
    fn wait(&self, jvm: &mut Jvm, stem: &Path, watch: &Watch) -> Result<Result<String, Ending>> {
        let (asked, mut begun) = (Instant::now(), None);
        loop {
            let status = jvm.0.try_wait()?;
            if let Ok(result) = std::fs::read(stem.with_extension("result")) {
                return Ok(Ok(String::from_utf8_lossy(&result).into()));
            }
            begun = begun.or_else(|| stem.with_extension("begun").exists().then(Instant::now));
            match (status, begun) {
                (Some(status), Some(_)) => return Ok(Err(Ending::Exited(status))),
                (Some(status), None) => bail!(
                    "{} ended before it ran a program ({status}): try a larger --memory-limit",
                    self.java.display()
                ),
                (None, Some(begun)) if begun.elapsed() > self.time_limit => return Ok(Err(Ending::TimedOut)),
                (None, None) if asked.elapsed() > STARTUP => {
                    bail!("{} does not start: name another JDK with --jdk", self.java.display())
                }
                _ => watch.proceed()?,
            }
            std::thread::sleep(POLL);
        }
    }
}

/// With no locale set, a JVM cannot open a path that has other characters, so it gets a link in that one's place.
fn in_ascii(entry: &Path, link: &Path) -> Result<String> {
    let entry = std::path::absolute(entry)?;
    #[cfg(unix)]
    if !entry.as_os_str().is_ascii() {
        std::os::unix::fs::symlink(&entry, link)
            .with_context(|| format!("cannot link to {}: check TMPDIR", entry.display()))?;
        return Ok(link.display().to_string());
    }
    Ok(entry.display().to_string())
}

fn thrown(line: &str) -> Thrown {
    let mut fields = line.split('\t').map(String::from);
    let (class, message) = (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
    let frame = |field: String| field.rsplit_once(':').map(|(class, line)| (class.into(), line.parse().unwrap_or(0)));
    Thrown { class, message, frames: fields.filter_map(frame).collect() }
}
