use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use super::{MAX_CLASS_BYTES, check_class_size};
use crate::Name;

const USUAL_CLASS_BYTES: usize = 4 << 10;

pub(super) struct Folder {
    pub path: Arc<Path>,
    names: OnceLock<Vec<Name>>,
}

impl Folder {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), names: OnceLock::new() }
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        let mut options = File::options();
        // Opening a named pipe would block for ever.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
        let file = match options.read(true).open(self.path.join([class, ".class"].concat())) {
            Ok(file) => file,
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => return Ok(None),
            Err(error) => return Err(error.into()),
        };
        // Asking for the size first would cost more than the read that finds the end.
        let mut bytes = Vec::with_capacity(USUAL_CLASS_BYTES);
        let read = (&file).take(MAX_CLASS_BYTES + 1).read_to_end(&mut bytes);
        ensure!(!bytes.is_empty() || file.metadata()?.is_file(), "it is not a regular file");
        check_class_size(read? as u64)?;
        Ok(Some(bytes))
    }

    pub fn class_names(&self) -> Result<Vec<Name>> {
        if let Some(names) = self.names.get() {
            return Ok(names.clone());
        }
        let mut names = Vec::new();
        for entry in WalkDir::new(&self.path).follow_links(true) {
            let entry = match entry {
                Err(error) if error.loop_ancestor().is_some() => continue,
                entry => entry.with_context(|| format!("cannot list the class folder {}", self.path.display()))?,
            };
            // As bytes, since comparing paths part by part takes longer than listing them.
            let relative = &entry.path().as_os_str().as_encoded_bytes()[self.path.as_os_str().len()..];
            if let Some(name) = relative.strip_suffix(b".class").map(String::from_utf8_lossy) {
                names.push(name.trim_start_matches(MAIN_SEPARATOR).replace(MAIN_SEPARATOR, "/").into());
            }
        }
        Ok(self.names.get_or_init(|| names).clone())
    }
}
