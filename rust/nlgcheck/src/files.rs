use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

/// Writes a whole file or leaves the old one, and makes its folder if need be.
pub(crate) fn write(path: &Path, content: &str) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let existing = path.symlink_metadata().ok();
        // A link or a device such as /dev/stdout must be written through, not replaced.
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, content);
        }
        let folder = Path::new(".").join(path).with_file_name("");
        std::fs::create_dir_all(&folder)?;
        let mut file = tempfile::Builder::new().make_in(&folder, |temporary| std::fs::File::create_new(temporary))?;
        file.write_all(content.as_bytes())?;
        existing.map_or(Ok(()), |metadata| file.as_file().set_permissions(metadata.permissions()))?;
        file.persist(path).map(drop).map_err(|error| error.error)
    };
    write().with_context(|| format!("cannot write {} (check the path and its permissions)", path.display()))
}
