use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use nlgcheck::Inputs;
use nlgcheck::cli::Outcome;
use nlgcheck_devtools::languages::{self, WholeLanguage};
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::{Workshop, run};
use serde_json::Value;
use tempfile::TempDir;

/// One error: `1 + x` finds no `value` on `Term`.
pub const MISSPELT: &str = r#"language calc.Calc { slices calc.Sum calc.Terms roles syntax < evaluation }
module calc.Sum {
    reference syntax { sum: Program <-- /[0-9]+/ "+" Term; }
    role(evaluation) {
        sum: .{ int right = $sum[1].value; }.
    }
}
module calc.Terms {
    reference syntax { num: Term <-- /[0-9]+/; var: Term <-- /[a-z]+/; }
    role(evaluation) {
        num: .{ $num.value = 1; }.
        var: .{ $var.valeu = 1; }.
    }
}
"#;

static WORKSHOP: LazyLock<Mutex<Workshop>> = LazyLock::new(|| {
    let mut workshop = Workshop::new(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("workshop")).unwrap();
    workshop.finish(None).unwrap();
    Mutex::new(workshop)
});

pub fn with_workshop<T>(work: impl FnOnce(&mut Workshop) -> T) -> T {
    let mut workshop = WORKSHOP.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let result = work(&mut workshop);
    workshop.finish(None).unwrap();
    result
}

/// The folder that holds their classes, and the inputs that check each.
pub fn build_languages(all: &[WholeLanguage]) -> (TempDir, Vec<Inputs>) {
    let folder = tempfile::tempdir().unwrap();
    let inputs = with_workshop(|workshop| all.iter().map(|own| own.queue(workshop, folder.path()).unwrap()).collect());
    (folder, inputs)
}

/// A folder with `src/Language.nl` and its `classes`.
pub struct Fixture(TempDir);

impl Fixture {
    pub fn new(source: &str) -> Self {
        Self::with_java(source, &[])
    }

    /// `java` holds the name and text of each further class.
    pub fn with_java(source: &str, java: &[(&str, &str)]) -> Self {
        let fixture = Self(tempfile::tempdir().unwrap());
        java.iter().for_each(|(name, text)| fixture.write(&format!("java/{name}.java"), text));
        fixture.rebuild(source);
        fixture
    }

    pub fn rebuild(&self, source: &str) {
        self.write("src/Language.nl", source);
        let sources = [self.path("src"), self.path("java")];
        with_workshop(|workshop| workshop.build(&sources, Form::New, &["-g"], &self.path("classes")).unwrap());
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) {
        files::write(&self.path(relative), content).unwrap();
    }

    pub fn read(&self, relative: &str) -> Vec<u8> {
        std::fs::read(self.path(relative)).unwrap()
    }

    /// Replaces bytes in a file by as many others.
    pub fn patch(&self, relative: &str, old: &[u8], new: &[u8]) {
        let mut bytes = self.read(relative);
        let start = bytes.windows(old.len()).position(|window| window == old).unwrap();
        bytes[start..start + old.len()].copy_from_slice(new);
        self.write(relative, bytes);
    }

    pub fn jar(&self, arguments: &str) {
        run(Command::new("jar").current_dir(self.0.path()).args(arguments.split(' '))).unwrap();
    }

    /// Runs a command line, in which `@` stands for this folder.
    pub fn run(&self, command: &str) -> Outcome {
        self.run_in_colour(command, false)
    }

    pub fn run_in_colour(&self, command: &str, colour: bool) -> Outcome {
        let root = format!("{}/", self.0.path().display());
        let arguments =
            ["nlgcheck"].into_iter().chain(command.split_whitespace()).map(|word| word.replace('@', &root).into());
        let outcome = nlgcheck::cli::run(arguments.collect(), colour, |_| true);
        Outcome { out: outcome.out.replace(&root, ""), err: outcome.err.replace(&root, ""), ..outcome }
    }

    pub fn check(&self, options: &str) -> Outcome {
        self.run(&format!("check --classpath @classes --source @src {options}"))
    }

    /// The findings that are not notes.
    pub fn findings(&self, options: &str) -> Vec<Value> {
        let report = json(&self.check(&format!("--format json {options}")));
        report["findings"].as_array().unwrap().iter().filter(|finding| finding["severity"] != "note").cloned().collect()
    }
}

/// Runs a command, with its options, on these inputs.
pub fn run_on(inputs: &Inputs, command: &[&str]) -> Outcome {
    let words = ["nlgcheck"].iter().chain(command).map(Into::into);
    nlgcheck::cli::run(words.chain(languages::arguments(inputs).unwrap()).collect(), false, |_| true)
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

pub fn text(string: &Value) -> &str {
    string.as_str().unwrap()
}

pub fn json(outcome: &Outcome) -> Value {
    serde_json::from_str(&outcome.out).unwrap_or_else(|_| panic!("{outcome:?}"))
}

#[track_caller]
pub fn assert_says(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
}

#[track_caller]
pub fn assert_refused(outcome: &Outcome, parts: &[&str]) {
    assert_eq!((outcome.status, &*outcome.out), (2, ""), "{}", outcome.err);
    assert_says(&outcome.err, parts);
}
