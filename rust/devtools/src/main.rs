use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;
use nlgcheck_devtools::translate::Form;
use nlgcheck_devtools::{java, translate};

/// Tools for developing nlgcheck.
#[derive(Parser)]
enum Command {
    /// Translate .nl files to Java, in place of Neverlang's compiler
    Translate {
        sources: Vec<PathBuf>,
        /// Sources that are only needed for their labels
        #[arg(long)]
        reference: Vec<PathBuf>,
        #[arg(long, value_enum, default_value = "2.5")]
        form: Form,
        #[arg(long)]
        out: PathBuf,
    },
    /// Write the sources of the stand-in for Neverlang's runtime
    StandIn {
        #[arg(long, value_enum, default_value = "2.5")]
        form: Form,
        #[arg(long)]
        out: PathBuf,
    },
    /// Parse .nl files, and count them
    Parse { sources: Vec<PathBuf> },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Translate { sources, reference, form, out } => translate::translate(&sources, &reference, form, &out)?,
        Command::StandIn { form, out } => java::write_stand_in(form, &out)?,
        Command::Parse { sources } => println!("{} files parsed", translate::parse_all(&sources)?.len()),
    }
    Ok(())
}
