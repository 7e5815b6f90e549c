use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use crate::{Host, Inputs, Project, Scope, Watch, files, on_workers};

#[derive(Args)]
pub(super) struct Attributes {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    host: Host,
    #[command(flatten)]
    scope: Scope,
    /// Show only this nonterminal, with the lines that write and read its attributes
    #[arg(long, value_name = "NAME")]
    nonterminal: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write attributes.txt, .json and .html into this folder
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Html,
}

impl Attributes {
    pub fn list(&self, watch: &Watch) -> Result<String> {
        let manual = on_workers(self.inputs.threads, || {
            let project = Project::open_scoped(&self.inputs, &self.scope, watch)?.hosted_by(&self.host);
            crate::attributes::manual(&project, self.nonterminal.as_deref(), watch)
        })?;
        let render = |format| match format {
            Format::Text => manual.text(self.nonterminal.is_some()),
            Format::Json => manual.json(),
            Format::Html => manual.html(),
        };
        if let Some(folder) = &self.reports {
            for (format, extension) in [(Format::Text, "txt"), (Format::Json, "json"), (Format::Html, "html")] {
                files::write(&folder.join("attributes").with_extension(extension), &render(format))?;
            }
        }
        match &self.output {
            Some(path) => files::write(path, &render(self.format)).map(|()| String::new()),
            None => Ok(render(self.format)),
        }
    }
}
