use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, bail};
use rawzip::{CompressionMethod, FileReader, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord};
use rustc_hash::FxHashMap;

use super::cache::Summary;
use super::check_class_size;
use crate::Name;

const MANIFEST: &[u8] = b"META-INF/MANIFEST.MF";
const VERSIONS: &[u8] = b"META-INF/versions/";

/// A jar is indexed only once a class is looked for in one of its packages.
pub(super) struct Jar {
    pub path: Arc<Path>,
    /// The Java release that chooses among the versions in a multi-release jar.
    release: u32,
    pub summary: Summary,
    index: OnceLock<Result<Index, String>>,
}

struct Index {
    archive: ZipArchive<FileReader>,
    classes: FxHashMap<Name, Location>,
}

#[derive(Clone, Copy)]
struct Location {
    entry: ZipArchiveEntryWayfinder,
    compression: CompressionMethod,
}

impl Jar {
    pub fn open(path: &Path, release: u32, marker: &str) -> Result<Self> {
        let marker = memchr::memmem::Finder::new(marker);
        let (mut packages, mut is_marked) = (Vec::new(), false);
        scan(path, |name, _| {
            if let Some((class, _)) = class_entry(name) {
                packages.push(package_of(class));
                is_marked |= marker.find(class).is_some();
            }
        })?;
        packages.dedup();
        packages.sort_unstable();
        packages.dedup();
        Ok(Self::with_summary(path, release, Summary { packages, is_marked }))
    }

    pub fn with_summary(path: &Path, release: u32, summary: Summary) -> Self {
        Self { path: path.into(), release, summary, index: OnceLock::new() }
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        if self.summary.packages.binary_search(&package_of(class.as_bytes())).is_err() {
            return Ok(None);
        }
        let index = self.index()?;
        index.classes.get(class).map(|&location| extract(&index.archive, location)).transpose()
    }

    pub fn class_names(&self) -> Result<Vec<Name>> {
        Ok(self.index()?.classes.keys().cloned().collect())
    }

    pub fn class_sizes(&self, prefix: &str) -> Result<Vec<u64>> {
        let below = self.index()?.classes.iter().filter(|entry| entry.0.starts_with(prefix));
        Ok(below.map(|entry| entry.1.entry.uncompressed_size_hint()).collect())
    }

    fn index(&self) -> Result<&Index> {
        let index = self.index.get_or_init(|| self.build_index().map_err(|error| format!("{error:#}")));
        index.as_ref().map_err(|message| anyhow!("{message}"))
    }

    fn build_index(&self) -> Result<Index> {
        let (mut manifest, mut entries) = (None, Vec::new());
        let archive = scan(&self.path, |name, record| {
            let location = Location { entry: record.wayfinder(), compression: record.compression_method() };
            if let Some((class, version)) = class_entry(name) {
                entries.push((version, Name::from(String::from_utf8_lossy(class)), location));
            } else if name.eq_ignore_ascii_case(MANIFEST) {
                manifest = Some(location);
            }
        })?;
        let is_multi_release = match manifest {
            Some(manifest) if entries.iter().any(|entry| entry.0 > 0) => {
                let text = String::from_utf8_lossy(&extract(&archive, manifest)?).into_owned();
                text.lines().any(|line| line.trim_end().eq_ignore_ascii_case("Multi-Release: true"))
            }
            _ => false,
        };
        entries.retain(|entry| entry.0 == 0 || is_multi_release && entry.0 <= self.release);
        entries.sort_by_key(|entry| entry.0);
        Ok(Index { archive, classes: entries.into_iter().map(|(_, name, location)| (name, location)).collect() })
    }
}

fn scan(path: &Path, mut visit: impl FnMut(&[u8], &ZipFileHeaderRecord)) -> Result<ZipArchive<FileReader>> {
    let mut scan = || -> Result<_> {
        anyhow::ensure!(path.is_file(), "it is not a regular file");
        let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_file(File::open(path)?, &mut buffer)?;
        let mut entries = archive.entries(&mut buffer);
        while let Some(record) = entries.next_entry()? {
            visit(record.file_path().as_ref(), &record);
        }
        Ok(archive)
    };
    scan().with_context(|| format!("{} is not a readable jar (rebuild it, or download it again)", path.display()))
}

/// The class that an entry holds, and the Java release that it is for: 0 outside `META-INF/versions`.
fn class_entry(name: &[u8]) -> Option<(&[u8], u32)> {
    let class = name.strip_suffix(b".class")?;
    let Some(versioned) = class.strip_prefix(VERSIONS) else { return Some((class, 0)) };
    let slash = versioned.iter().position(|&byte| byte == b'/')?;
    Some((&versioned[slash + 1..], str::from_utf8(&versioned[..slash]).ok()?.parse().ok()?))
}

fn package_of(class: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(&class[..class.iter().rposition(|&byte| byte == b'/').unwrap_or(0)])
}

fn extract(archive: &ZipArchive<FileReader>, location: Location) -> Result<Vec<u8>> {
    let size = location.entry.uncompressed_size_hint();
    let mut bytes = Vec::with_capacity(check_class_size(size)?);
    let entry = archive.get_entry(location.entry)?;
    let content: Box<dyn Read> = match location.compression {
        CompressionMethod::STORE => Box::new(entry.reader()),
        CompressionMethod::DEFLATE => Box::new(flate2::read::DeflateDecoder::new(entry.reader())),
        other => bail!("its compression method, {other}, is not one that Java reads"),
    };
    entry.verifying_reader(content).take(size + 1).read_to_end(&mut bytes)?;
    anyhow::ensure!(bytes.len() as u64 == size, "its size is not the one that the jar declares");
    Ok(bytes)
}
