//! Valid inputs for each reader, and `cargo fuzz` started on them.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use nlgcheck_fuzz::{TARGET_VARIABLE, Target};
use nlgcheck_jvm::Jdk;
use nlgcheck_stand_in::files;

const CLASSES: [&str; 6] = [
    "java/util/Optional",
    "java/lang/Enum",
    "java/time/DayOfWeek",
    "java/util/Comparator",
    "java/lang/Boolean",
    "java/util/StringJoiner",
];
const SIGNATURES: [&str; 3] = [
    "Ljava/util/Map<Ljava/lang/String;+Ljava/util/List<*>;>.Entry<TK;[I>;",
    "<T:Ljava/lang/Object;U::Ljava/lang/Comparable<-TT;>;>Ljava/lang/Enum<TT;>;Ljava/lang/Iterable<TU;>;",
    "<R:Ljava/lang/Object;>(Ljava/util/function/Function<-TT;+TR;>;[[J)Ljava/util/Optional<TR;>;^TE;",
];
const REGEXES: [&str; 5] =
    [r"[-+*]|<=?", r"\d+\.\d{1,3}(e\d+)?", r#"(['"])(.*?)\1"#, r"(?!if)\p{Alpha}\w*(?<=b)", r"\Q*+\E[^\s\]]"];
const LAST_OPCODE: u8 = 201;
const RETURN: u8 = 177;

pub fn samples(target: Target) -> Result<Vec<Vec<u8>>> {
    match target {
        Target::Guard => {
            let jdk = Jdk::locate(None)?;
            CLASSES.iter().map(|name| jdk.read(name)?.context("the JDK lacks a class")).collect()
        }
        Target::Decoder => {
            let (handler, operands) = ([0, 0, 0, 1, 0, 0, 0, 0], [0, 1, 0, 0]);
            Ok((0..=LAST_OPCODE).map(|opcode| [&handler[..], &[opcode], &operands, &[RETURN]].concat()).collect())
        }
        Target::Signatures => Ok(SIGNATURES.map(Vec::from).into()),
        Target::Parser => {
            let cases = files::with_extension(&files::in_repository("rust/tests/cases"), "nl");
            cases.iter().map(|path| Ok(std::fs::read(path)?)).collect()
        }
        Target::Regex => Ok(REGEXES.map(Vec::from).into()),
    }
}

/// Leaves the corpus, and any input that fails, in `build/fuzz`.
pub fn run(target: Target, seconds: u64) -> Result<()> {
    let name = format!("{target:?}").to_lowercase();
    let corpus = files::in_repository("build/fuzz").join(&name);
    for (number, sample) in samples(target)?.iter().enumerate() {
        files::write(&corpus.join(format!("sample-{number}")), sample)?;
    }
    let mut cargo = Command::new("cargo");
    cargo.current_dir(files::in_repository("")).env(TARGET_VARIABLE, name);
    // The readers have no unsafe code, so a sanitizer would only slow them down.
    cargo.args(["fuzz", "run", "--fuzz-dir=rust/fuzz", "--sanitizer=none", "--debug-assertions", "readers"]);
    cargo.arg(&corpus).args(["--", "-timeout=5", "-rss_limit_mb=512", "-print_final_stats=1"]);
    cargo.args([format!("-max_total_time={seconds}"), format!("-artifact_prefix={}-", corpus.display())]);
    ensure!(cargo.status()?.success(), "fuzzing failed. It needs a C++ compiler and `cargo install cargo-fuzz`");
    Ok(())
}
