use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use walkdir::WalkDir;

/// The files in or at `root`, in a fixed order.
pub fn with_extension(root: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = WalkDir::new(root).sort_by_file_name().into_iter().flatten().map(walkdir::DirEntry::into_path);
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let write = || std::fs::create_dir_all(path.with_file_name("")).and_then(|()| std::fs::write(path, content));
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// A path in this repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new(".")).join(path)
}
