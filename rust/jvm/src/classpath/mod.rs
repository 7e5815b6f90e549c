//! Finds classes as the JVM does: in the JDK first, then in each entry in order.

mod cache;
mod folder;
mod image;
mod jar;
mod jdk;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use rayon::prelude::*;

use self::cache::SummaryCache;
use self::folder::Folder;
use self::jar::Jar;
pub use self::jdk::Jdk;
use crate::{Class, Memo, Name};

const MAX_CLASS_BYTES: u64 = 16 << 20;

fn check_class_size(bytes: u64) -> Result<usize> {
    ensure!(bytes <= MAX_CLASS_BYTES, "it is larger than the limit of {} MB", MAX_CLASS_BYTES >> 20);
    Ok(bytes as usize)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Folder(Arc<Path>),
    Jar(Arc<Path>),
    Jdk,
}

impl Origin {
    /// Names the file that holds `class`.
    pub fn describe(&self, class: &str) -> String {
        match self {
            Self::Folder(folder) => folder.join(format!("{class}.class")).display().to_string(),
            Self::Jar(jar) => format!("{class}.class in {}", jar.display()),
            Self::Jdk => format!("{class}.class in the JDK"),
        }
    }
}

enum Entry {
    Folder(Folder),
    Jar(Jar),
}

impl Entry {
    /// Build tools put files such as POMs on class paths. The JVM passes over them, and so do we.
    fn open(path: &Path, release: u32, marker: &str) -> Result<Option<Self>> {
        ensure!(
            path.exists(),
            "class path entry {} does not exist: build the project, or correct the path",
            path.display()
        );
        if path.is_dir() {
            return Ok(Some(Self::Folder(Folder::new(path))));
        }
        let is_meant_as_jar =
            path.extension().is_some_and(|end| end.eq_ignore_ascii_case("jar") || end.eq_ignore_ascii_case("zip"));
        Jar::open(path, release, marker)
            .map(|jar| Some(Self::Jar(jar)))
            .or_else(|error| if is_meant_as_jar { Err(error) } else { Ok(None) })
    }

    fn origin(&self) -> Origin {
        match self {
            Self::Folder(folder) => Origin::Folder(folder.path.clone()),
            Self::Jar(jar) => Origin::Jar(jar.path.clone()),
        }
    }
}

pub struct ClassPath {
    jdk: Jdk,
    entries: Vec<Entry>,
    /// A failure is kept too, so that a damaged file is read once.
    loaded: Memo<String, Result<Option<Arc<Class>>, Name>>,
    /// The direct supertypes of classes that are not kept.
    supertypes: Memo<String, Vec<Name>>,
}

impl ClassPath {
    /// With a `cache` folder, what the jars hold is remembered there. `marker` is for [`Self::marked_jars`].
    pub fn open(paths: &[PathBuf], jdk: Jdk, cache: Option<&Path>, marker: &str) -> Result<Self> {
        let cache = cache.and_then(|folder| SummaryCache::open(folder, paths, marker));
        let open = |path: &PathBuf| {
            let key = cache.as_ref().and_then(|_| cache::key_of(path));
            let entry = match cache.as_ref().zip(key).and_then(|(cache, key)| cache.get(key)) {
                Some(summary) => Some(Entry::Jar(Jar::with_summary(path, jdk.release(), summary.clone()))),
                None => Entry::open(path, jdk.release(), marker)?,
            };
            Ok(entry.map(|entry| (key, entry)))
        };
        // Collected in two steps so that the error reported does not depend on thread timing.
        let opened: Vec<Result<_>> = paths.par_iter().map(open).collect();
        let opened: Vec<_> = opened.into_iter().filter_map(Result::transpose).collect::<Result<_>>()?;
        if let Some(cache) = &cache {
            let jars =
                opened.iter().filter_map(
                    |(key, entry)| if let Entry::Jar(jar) = entry { key.zip(Some(&jar.summary)) } else { None },
                );
            cache.update(&jars.collect::<Vec<_>>());
        }
        let entries = opened.into_iter().map(|opened| opened.1).collect();
        Ok(Self { entries, jdk, loaded: Memo::default(), supertypes: Memo::default() })
    }

    /// Reads a class and keeps it for the next caller.
    pub fn class(&self, name: &str) -> Result<Option<Arc<Class>>> {
        let read = || self.read(name).map(|class| class.map(Arc::new)).map_err(|error| format!("{error:#}").into());
        self.loaded.get_or(name, read).map_err(anyhow::Error::msg)
    }

    /// A class that may have been kept, and is needed for the last time.
    pub fn take(&self, name: &str) -> Result<Option<Arc<Class>>> {
        let class = match self.loaded.take(name) {
            Some(Ok(kept)) => kept,
            _ => self.read(name)?.map(Arc::new),
        };
        self.supertypes.get_or(name, || supertypes_of(class.as_deref()));
        Ok(class)
    }

    /// The direct supertypes of a class, which is not kept for this. Empty if it is absent.
    pub fn supertypes(&self, name: &str) -> Result<Vec<Name>> {
        if let Some(Ok(kept)) = self.loaded.get(name) {
            return Ok(supertypes_of(kept.as_deref()));
        }
        self.supertypes.try_get_or(name, || Ok(supertypes_of(self.read(name)?.as_ref())))
    }

    /// Reads a class that is needed only once.
    pub fn read(&self, name: &str) -> Result<Option<Class>> {
        // Names come from class files, and must not lead out of a class folder.
        if name.starts_with(['/', '[']) || name.contains(['.', '\\', ':', '\0']) {
            return Ok(None);
        }
        if let Some(class) = parse(name, self.jdk.read(name), || Origin::Jdk)? {
            return Ok(Some(class));
        }
        for entry in &self.entries {
            let bytes = match entry {
                Entry::Folder(folder) => folder.read(name),
                Entry::Jar(jar) => jar.read(name),
            };
            if let Some(class) = parse(name, bytes, || entry.origin())? {
                return Ok(Some(class));
            }
        }
        Ok(None)
    }

    pub fn origins(&self) -> impl Iterator<Item = Origin> {
        self.entries.iter().map(Entry::origin)
    }

    /// The jars that have a class with the marker in its name. Telling them takes no jar's index.
    pub fn marked_jars(&self) -> impl Iterator<Item = Origin> {
        self.entries.iter().filter(|entry| matches!(entry, Entry::Jar(jar) if jar.summary.is_marked)).map(Entry::origin)
    }

    /// In bytes, for each class of a jar whose name starts with `prefix`.
    pub fn class_sizes(&self, jar: &Origin, prefix: &str) -> Result<Vec<u64>> {
        match self.entries.iter().find(|entry| entry.origin() == *jar) {
            Some(Entry::Jar(jar)) => jar.class_sizes(prefix),
            _ => Ok(Vec::new()),
        }
    }

    /// The sorted names of the classes in the entries that `accepts`.
    pub fn class_names(&self, accepts: impl Fn(&Origin) -> bool) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        for entry in self.entries.iter().filter(|entry| accepts(&entry.origin())) {
            names.extend(match entry {
                Entry::Folder(folder) => folder.class_names()?,
                Entry::Jar(jar) => jar.class_names()?,
            });
        }
        names.retain(|name| !name.starts_with("META-INF/") && !name.ends_with("-info"));
        names.sort_unstable();
        names.dedup();
        Ok(names)
    }
}

fn supertypes_of(class: Option<&Class>) -> Vec<Name> {
    class.iter().flat_map(|class| class.superclass.iter().chain(&class.interfaces)).cloned().collect()
}

fn parse(name: &str, bytes: Result<Option<Vec<u8>>>, origin: impl Fn() -> Origin) -> Result<Option<Class>> {
    let class = bytes
        .and_then(|bytes| bytes.map(|bytes| Class::parse(bytes, origin())).transpose())
        .with_context(|| format!("cannot read {} (rebuild or replace it)", origin().describe(name)))?;
    if let Some(class) = &class {
        ensure!(
            *class.name == *name,
            "{} holds the class `{}`: put the root of the package folders on the class path, or delete the stray file",
            origin().describe(name),
            class.name.replace('/', ".")
        );
    }
    Ok(class)
}
