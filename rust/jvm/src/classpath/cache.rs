//! Remembers a summary of each jar, so that a long class path need not be read through on every run.
//!
//! The cache is disposable: whatever is wrong with it, or with writing it, only costs time.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// With fewer entries on the class path, reading the jars is as quick.
const MIN_ENTRIES: usize = 16;
/// Class paths share this many files, which bounds the folder's size.
const FILES: u64 = 64;
const TAIL_BYTES: u64 = 1_024;

#[derive(Clone, Default, bincode::Encode, bincode::Decode)]
pub(super) struct Summary {
    /// The sorted hashes of the jar's packages.
    pub packages: Vec<u64>,
    /// Whether the name of one of its classes holds the marker.
    pub is_marked: bool,
}

pub(super) struct SummaryCache {
    file: PathBuf,
    /// Makes the checksum fail for a file that was written by another version, or for another marker.
    seed: u64,
    known: FxHashMap<u64, Summary>,
}

fn checksum(payload: &[u8], seed: u64) -> [u8; 8] {
    xxh3_64_with_seed(payload, seed).to_le_bytes()
}

/// Stands for a jar's content: the end of its directory, with the CRCs there, and its size and time of change.
pub(super) fn key_of(jar: &Path) -> Option<u64> {
    let metadata = jar.metadata().ok().filter(std::fs::Metadata::is_file)?;
    let mut bytes = format!("{} {:?}", metadata.len(), metadata.modified().ok()?).into_bytes();
    let mut file = File::open(jar).ok()?;
    file.seek(SeekFrom::Start(metadata.len().saturating_sub(TAIL_BYTES))).ok()?;
    bytes.reserve(TAIL_BYTES as usize + 1);
    file.take(TAIL_BYTES).read_to_end(&mut bytes).ok()?;
    Some(xxh3_64(&bytes))
}

impl SummaryCache {
    pub fn open(folder: &Path, class_path: &[PathBuf], marker: &str) -> Option<Self> {
        (class_path.len() >= MIN_ENTRIES).then_some(())?;
        let slot = class_path.iter().fold(0, |hash, path| xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), hash))
            % FILES;
        let file = folder.join(format!("jar-packages-{slot}.bin"));
        let seed = xxh3_64([env!("CARGO_PKG_VERSION"), marker].concat().as_bytes());
        let read = || {
            let bytes = std::fs::read(&file).ok()?;
            let (_, payload) =
                bytes.split_first_chunk().filter(|(stored, payload)| **stored == checksum(payload, seed))?;
            bincode::decode_from_slice::<Vec<(u64, Summary)>, _>(
                payload,
                bincode::config::legacy().with_limit::<{ 64 << 20 }>(),
            )
            .ok()
        };
        Some(Self { known: read().map(|decoded| decoded.0).unwrap_or_default().into_iter().collect(), file, seed })
    }

    pub fn get(&self, key: u64) -> Option<&Summary> {
        self.known.get(&key)
    }

    /// Replaces the file in one step, so that runs at the same time each see a whole one.
    pub fn update(&self, jars: &[(u64, &Summary)]) -> Option<()> {
        jars.iter().find(|jar| !self.known.contains_key(&jar.0))?;
        let payload = bincode::encode_to_vec(jars, bincode::config::legacy()).ok()?;
        let folder = self.file.parent()?;
        std::fs::create_dir_all(folder).ok()?;
        let mut file = tempfile::NamedTempFile::new_in(folder).ok()?;
        file.write_all(&[&checksum(&payload, self.seed)[..], &payload].concat()).ok()?;
        file.persist(&self.file).ok().map(drop)
    }
}
