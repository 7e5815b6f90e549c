//! What to check, and how to judge it. The fields are also the command line's options.

use std::path::PathBuf;

use clap::Args;

#[derive(Args, Clone, Debug, Default)]
pub struct Request {
    #[command(flatten)]
    pub inputs: Inputs,
    #[command(flatten)]
    pub policy: Policy,
}

#[derive(Args, Clone, Debug, Default)]
pub struct Inputs {
    /// Class folders and jars, joined by the platform's path separator
    #[arg(long = "classpath", value_name = "PATHS", required = true)]
    pub class_path: Vec<std::ffi::OsString>,
    /// A language or bundle to check [default: every language in the class folders]
    #[arg(long = "language", value_name = "NAME")]
    pub languages: Vec<String>,
    /// A folder of .nl sources [default: src/main/neverlang, if it exists]
    #[arg(long = "source", value_name = "DIR")]
    pub sources: Vec<PathBuf>,
    /// The JDK whose classes give subtyping [default: JAVA_HOME, or the java on PATH]
    #[arg(long, value_name = "DIR")]
    pub jdk: Option<PathBuf>,
    /// The start symbol, to check a sublanguage or a bundle alone [default: Program]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
    /// The roles to run, as in a language: "names < types <+ evaluation" [default: the language's own]
    #[arg(long, value_name = "ROLES")]
    pub roles: Option<String>,
    /// Look for languages only in these entries of the class path, and pass if they hold none
    #[arg(long, value_name = "PATHS")]
    pub project_classes: Option<std::ffi::OsString>,
    /// Make paths in reports relative to this folder, and paths in the text absolute
    #[arg(long, value_name = "DIR")]
    pub project_dir: Option<PathBuf>,
    /// Where to remember what the jars of a long class path hold [default: nlgcheck in the user's cache folder]
    #[arg(long, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Neither read nor write a cache
    #[arg(long, conflicts_with = "cache_dir")]
    pub no_cache: bool,
    /// How many threads to use [default: the cores, up to 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    pub threads: Option<u8>,
}

#[derive(Args, Clone, Debug, Default)]
pub struct Policy {
    /// Set a rule to error, warning, note or off
    #[arg(long = "severity", value_name = "RULE=LEVEL")]
    pub severities: Vec<String>,
    /// Treat every warning as an error
    #[arg(long)]
    pub warnings_as_errors: bool,
    /// Hide the findings that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record today's errors and warnings in this file, and hide them
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    pub write_baseline: Option<PathBuf>,
}

/// What the program that hosts the language provides before the first role runs.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct Host {
    /// An endemic instance that the host program provides, with its class: "Env=com.example.Env"
    #[arg(long = "endemic", value_name = "NAME=TYPE")]
    pub endemics: Vec<String>,
    /// An attribute that the host program puts on the root, with its class: "file=java.lang.String"
    #[arg(long = "root-attribute", value_name = "NAME=TYPE")]
    pub root_attributes: Vec<String>,
}

/// More ways to say what to check. Start from `Scope::default()`, since fields may be added.
#[derive(Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scope {
    /// A bundle, slice or module to check alone, for any host that meets its needs
    #[arg(long = "library", value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Without --source, read no sources at all
    #[arg(long)]
    pub no_default_sources: bool,
}
