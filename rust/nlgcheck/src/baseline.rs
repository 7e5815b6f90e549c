//! The file of accepted findings. Users keep it in their repositories, so every later release must read version 1.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use nlgcheck_report::Diagnostic;
use nlgcheck_source::Text;
use serde::{Deserialize, Serialize};

const VERSION: u64 = 1;

/// What a finding is known by. It holds no line, position or wording, and does not depend on sources being at hand.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub language: String,
    module: String,
    rule: String,
    role: Option<String>,
    attribute: Option<String>,
    subject: String,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    identity: Identity,
    count: u32,
}

#[derive(Default)]
pub(crate) struct Baseline(BTreeMap<Identity, usize>);

impl Identity {
    pub fn of(diagnostic: &Diagnostic) -> Self {
        Self {
            language: diagnostic.language.clone(),
            module: diagnostic.module.clone(),
            rule: diagnostic.rule.name.into(),
            role: diagnostic.role.as_ref().map(|role| role.replace('-', "_")),
            attribute: diagnostic.attribute.clone(),
            subject: diagnostic.subject.clone(),
        }
    }

    /// `earlier` counts the findings before this one that have the same identity.
    pub fn fingerprint(&self, earlier: usize) -> String {
        let (role, attribute) =
            (self.role.as_deref().unwrap_or_default(), self.attribute.as_deref().unwrap_or_default());
        let text =
            [&self.language, &self.module, &self.rule, role, attribute, &self.subject, &earlier.to_string()].join("\0");
        format!("{:016x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()))
    }
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let mut file: serde_json::Value = serde_json::from_str(&Text::read(path)?.content)?;
            let version = file["version"].as_u64().context("it has no version")?;
            ensure!(version == VERSION, "it is of version {version}, which needs a newer nlgcheck");
            let mut baseline = Self::default();
            for entry in serde_json::from_value::<Vec<Entry>>(file["findings"].take())? {
                baseline.add(entry.identity, entry.count as usize);
            }
            Ok(baseline)
        };
        read().with_context(|| {
            format!("cannot read the baseline {} (mend it, or delete it and write a new one)", path.display())
        })
    }

    /// One finding a line, sorted, so that a diff shows what came and went.
    pub fn write(self, path: &Path) -> Result<()> {
        let line = |(identity, count)| {
            serde_json::to_string(&Entry { identity, count: count as u32 }).map(|json| format!("\n    {json}"))
        };
        let lines = self.entries().map(line).collect::<Result<Vec<_>, _>>()?;
        crate::files::write(
            path,
            &format!("{{\n  \"version\": {VERSION},\n  \"findings\": [{}\n  ]\n}}\n", lines.join(",")),
        )
    }

    pub fn add(&mut self, identity: Identity, count: usize) {
        *self.0.entry(identity).or_default() += count;
    }

    /// Uses up one acceptance of this finding, if any is left.
    pub fn take(&mut self, identity: &Identity) -> bool {
        self.0.get_mut(identity).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    }

    pub fn entries(self) -> impl Iterator<Item = (Identity, usize)> {
        self.0.into_iter()
    }
}
