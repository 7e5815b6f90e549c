//! Stands in for Neverlang's compiler and runtime, which we cannot get. Internal: the product depends on none of this.

pub mod files;
pub mod translate;
pub mod workshop;

use std::path::PathBuf;

use anyhow::Result;

use self::translate::Form;

/// Stands in for Neverlang's compiler and runtime.
#[derive(clap::Parser)]
pub enum Command {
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
        /// First delete the Java files in that folder
        #[arg(long)]
        clean: bool,
    },
    /// Write the sources of the stand-in for Neverlang's runtime
    StandIn {
        #[arg(long, value_enum, default_value = "2.5")]
        form: Form,
        #[arg(long)]
        out: PathBuf,
    },
}

impl Command {
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Translate { sources, reference, form, out, clean } => {
                if *clean {
                    files::with_extension(out, "java").iter().try_for_each(std::fs::remove_file)?;
                }
                translate::translate(sources, reference, *form, out)
            }
            Self::StandIn { form, out } => workshop::write_stand_in(*form, out),
        }
    }
}
