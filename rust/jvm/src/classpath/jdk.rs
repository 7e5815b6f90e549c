use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::image::Image;
use super::jar::Jar;
use crate::Name;

/// The classes of a Java installation.
pub struct Jdk {
    classes: Classes,
    release: u32,
    home: PathBuf,
}

enum Classes {
    Image(Image),
    /// Java 8's `rt.jar`.
    Jar(Jar),
}

impl Jdk {
    /// Opens `home`, or else the installation that `JAVA_HOME` or the `java` on `PATH` names.
    pub fn locate(home: Option<&Path>) -> Result<Self> {
        let java_home = || env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
        let home = home.map(PathBuf::from).or_else(java_home).or_else(home_on_path);
        Self::open(&home.context("no JDK found: pass --jdk, set JAVA_HOME, or put `java` on PATH")?)
    }

    fn open(home: &Path) -> Result<Self> {
        let image = home.join("lib/modules");
        if image.is_file() {
            let describe =
                || format!("cannot read the JDK's classes in {} (name another JDK with --jdk)", image.display());
            let classes = Classes::Image(Image::open(&image).with_context(describe)?);
            return Ok(Self { classes, release: release_of(home).unwrap_or(9), home: home.into() });
        }
        match ["jre/lib/rt.jar", "lib/rt.jar"].map(|jar| home.join(jar)).iter().find(|jar| jar.is_file()) {
            Some(jar) => Ok(Self { classes: Classes::Jar(Jar::open(jar, 8, "")?), release: 8, home: home.into() }),
            None => bail!(
                "no JDK in {}: it has neither lib/modules nor rt.jar. Point --jdk or JAVA_HOME at a Java installation",
                home.display()
            ),
        }
    }

    pub fn home(&self) -> &Path {
        &self.home
    }

    /// The feature release, such as 17.
    pub fn release(&self) -> u32 {
        self.release
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        match &self.classes {
            Classes::Image(image) => image.read(class),
            Classes::Jar(jar) => jar.read(class),
        }
    }

    pub fn class_names(&self) -> Result<Vec<Name>> {
        match &self.classes {
            Classes::Image(image) => image.class_names(),
            Classes::Jar(jar) => jar.class_names(),
        }
    }
}

fn home_on_path() -> Option<PathBuf> {
    let executable = format!("java{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH")?;
    let java = env::split_paths(&path).map(|folder| folder.join(&executable)).find(|java| java.is_file())?;
    Some(java.canonicalize().ok()?.parent()?.parent()?.into())
}

fn release_of(home: &Path) -> Option<u32> {
    let text = std::fs::read_to_string(home.join("release")).ok()?;
    let version = text.lines().find_map(|line| line.strip_prefix("JAVA_VERSION=\""))?;
    version.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
}
