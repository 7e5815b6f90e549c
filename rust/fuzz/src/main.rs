//! `nlgcheck-devtools fuzz` builds this for libFuzzer. In an ordinary build it reads the files that it is given, to
//! repeat a failure.

#![cfg_attr(fuzzing, no_main)]

use std::sync::LazyLock;

use clap::ValueEnum;
use nlgcheck_fuzz::{Reader, TARGET_VARIABLE, Target};

static READER: LazyLock<Reader> = LazyLock::new(|| {
    let target = std::env::var(TARGET_VARIABLE).ok().and_then(|name| Target::from_str(&name, true).ok());
    Reader::new(target.expect("NLGCHECK_FUZZ names no target")).expect("no JDK")
});

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    READER.accepts(bytes).expect("a guarantee is broken");
});

#[cfg(not(fuzzing))]
fn main() -> anyhow::Result<()> {
    for file in std::env::args().skip(1) {
        println!("{file}: {}", if READER.accepts(&std::fs::read(&file)?)? { "accepted" } else { "refused" });
    }
    Ok(())
}
