//! The whole languages in `rust/tests/languages`, and their mutants.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use nlgcheck::Inputs;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::translate::Form;
use nlgcheck_stand_in::workshop::Workshop;
use serde::Deserialize;

/// `scripts/gradle languageJars` fills this folder.
const JARS: &str = "build/language-jars";

#[derive(Clone)]
pub struct WholeLanguage {
    pub name: String,
    pub text: String,
    /// The `.nl` file. Its Java, programs and mutants lie beside it.
    file: PathBuf,
}

#[derive(Deserialize)]
struct Edit {
    old: String,
    new: String,
}

/// Those whose jars have not been fetched are left out, with a notice.
pub fn all() -> Result<Vec<WholeLanguage>> {
    let mut languages = Vec::new();
    for file in files::with_extension(&files::in_repository("rust/tests/languages"), "nl") {
        let name = file.file_stem().context("no name")?.to_string_lossy().into();
        let language = WholeLanguage { name, text: std::fs::read_to_string(&file)?, file };
        match language.jars().into_iter().find(|jar| !jar.exists()) {
            Some(jar) => {
                eprintln!("skipped {}: `scripts/gradle languageJars` fetches {}", language.name, jar.display())
            }
            None => languages.push(language),
        }
    }
    Ok(languages)
}

impl WholeLanguage {
    /// From the `// needs: group:artifact:version …` line.
    pub fn jars(&self) -> Vec<PathBuf> {
        let needs = self.text.lines().filter_map(|line| line.strip_prefix("// needs:"));
        let coordinates = needs.flat_map(|line| line.split([' ', ','])).filter_map(|word| word.split_once(':'));
        coordinates.map(|(_, rest)| files::in_repository(JARS).join(rest.replace(':', "-") + ".jar")).collect()
    }

    pub fn programs(&self) -> Result<Vec<String>> {
        Ok(std::fs::read_to_string(self.file.with_extension("programs"))?.lines().map(String::from).collect())
    }

    /// Each has one fault.
    pub fn mutants(&self) -> Result<Vec<Self>> {
        let edits: Vec<Edit> = serde_json::from_slice(&std::fs::read(self.file.with_extension("mutants"))?)?;
        let apply = |(index, Edit { old, new })| {
            ensure!(self.text.matches(&old).count() == 1, "{} must have {old:?} once", self.name);
            Ok(self.rewritten(&format!("{index}"), self.text.replace(&old, &new)))
        };
        edits.into_iter().enumerate().map(apply).collect()
    }

    /// Another text, with the same Java and jars.
    pub fn rewritten(&self, suffix: &str, text: String) -> Self {
        Self { name: format!("{}_{suffix}", self.name), text, file: self.file.clone() }
    }

    /// Queues its build below `folder`, and returns the inputs that will check it.
    pub fn queue(&self, workshop: &mut Workshop, folder: &Path) -> Result<Inputs> {
        let [source, classes] = ["src", "classes"].map(|part| folder.join(&self.name).join(part));
        files::write(&source.join("Language.nl"), &self.text)?;
        let sources = [source.clone(), self.file.with_extension("")];
        workshop.build_over(&self.jars(), &sources, Form::New, &["-g"], &classes)?;
        let class_path = [classes, workshop.runtime(Form::New)].into_iter().chain(self.jars());
        Ok(Inputs { class_path: class_path.map(Into::into).collect(), sources: vec![source], ..Inputs::default() })
    }
}

/// The same inputs, as options of the command line.
pub fn arguments(inputs: &Inputs) -> Result<Vec<std::ffi::OsString>> {
    let class_path = std::env::join_paths(&inputs.class_path)?;
    Ok(vec!["--classpath".into(), class_path, "--source".into(), inputs.sources[0].clone().into()])
}
