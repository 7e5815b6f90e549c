//! This repository's languages, compiled.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use nlgcheck::{Inputs, Project, Watch};
use nlgcheck_model::Language;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::Workshop;

/// The examples that have no fault.
pub const EXAMPLES: [&str; 6] = ["arithmetic", "units", "state-machines", "log-tasks", "imperative", "functions"];

/// The source folders of an example and of its subprojects.
pub fn example_sources(example: &str) -> Vec<PathBuf> {
    let root = files::in_repository("examples").join(example);
    [root.join("src/main"), root.join("numbers/src/main")].into_iter().filter(|folder| folder.exists()).collect()
}

/// Queues the build of `sources`, and returns the inputs that will check it.
pub fn queue(workshop: &mut Workshop, sources: &[PathBuf], classes: &Path) -> Result<Inputs> {
    workshop.build(sources, Form::New, &["-g"], classes)?;
    Ok(Inputs {
        class_path: vec![classes.into(), workshop.runtime(Form::New).into()],
        sources: sources.into(),
        ..Inputs::default()
    })
}

pub fn load(inputs: &Inputs) -> Result<Language> {
    let watch = Watch::default();
    Project::open(inputs, &watch)?.languages(&watch)?.into_iter().next().context("no language")
}
