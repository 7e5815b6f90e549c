//! The `lib/modules` file of Java 9 and later: a perfect hash table from resource names to contents.
//!
//! A check needs a few dozen of its 30,000 classes, so lookups read the file in place and there is no index to keep.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rawzip::{FileReader, ReaderAt};

use super::check_class_size;
use crate::{Memo, Name};

const HEADER_BYTES: u64 = 28;
const HASH_MULTIPLIER: u32 = 0x0100_0193;

pub(super) struct Image {
    file: FileReader,
    table_length: u32,
    locations: u64,
    strings: u64,
    contents: u64,
    module_of_package: Memo<String, Option<String>>,
}

/// A resource's attributes, indexed by the constants below.
type Location = [u64; 8];
const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_ne_bytes(word)).collect()
}

fn hash(name: &str, seed: u32) -> u32 {
    name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte)) & 0x7FFF_FFFF
}

impl Image {
    pub fn open(path: &Path) -> Result<Self> {
        let file = FileReader::from(File::open(path)?);
        let mut header = [0; HEADER_BYTES as usize];
        file.read_exact_at(&mut header, 0)?;
        let header = words(&header);
        ensure!(
            header[0] == 0xCAFE_DADA && header[1] >> 16 == 1 && header[4] > 0,
            "it is not a known kind of runtime image"
        );
        let locations = HEADER_BYTES + 8 * u64::from(header[4]);
        let strings = locations + u64::from(header[5]);
        let contents = strings + u64::from(header[6]);
        Ok(Self { file, table_length: header[4], locations, strings, contents, module_of_package: Memo::default() })
    }

    pub fn read(&self, class: &str) -> Result<Option<Vec<u8>>> {
        let Some((package, _)) = class.rsplit_once('/') else { return Ok(None) };
        let Some(module) = self.module_of_package.try_get_or(package, || self.module_of(package))? else {
            return Ok(None);
        };
        self.resource(&format!("/{module}/{class}.class"))
    }

    pub fn class_names(&self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        for index in 0..self.table_length {
            let name = self.name_of(&self.location(index)?)?;
            if let Some((module, class)) = name.trim_start_matches('/').split_once('/')
                && let Some(class) = class.strip_suffix(".class")
                && module != "modules"
                && class != "module-info"
            {
                names.push(class.into());
            }
        }
        Ok(names)
    }

    fn module_of(&self, package: &str) -> Result<Option<String>> {
        // Pairs of "has no classes there" and a module's name.
        let pairs = words(&self.resource(&format!("/packages/{}", package.replace('/', ".")))?.unwrap_or_default());
        let owner = pairs.as_chunks::<2>().0.iter().find(|pair| pair[0] == 0);
        owner.map(|pair| self.string(pair[1].into())).transpose()
    }

    fn resource(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let index = match self.table_word((hash(name, HASH_MULTIPLIER) % self.table_length).into())? as i32 {
            0 => return Ok(None),
            direct @ ..0 => (-1 - direct) as u32,
            seed => hash(name, seed as u32) % self.table_length,
        };
        let location = self.location(index)?;
        if self.name_of(&location)? != name {
            return Ok(None);
        }
        ensure!(location[COMPRESSED_SIZE] == 0, "this runtime image is compressed: name a full JDK with --jdk");
        let mut bytes = vec![0; check_class_size(location[SIZE])?];
        self.file.read_exact_at(&mut bytes, self.contents.saturating_add(location[OFFSET]))?;
        Ok(Some(bytes))
    }

    fn table_word(&self, index: u64) -> Result<u32> {
        let mut word = [0; 4];
        self.file.read_exact_at(&mut word, HEADER_BYTES + 4 * index)?;
        Ok(u32::from_ne_bytes(word))
    }

    fn location(&self, index: u32) -> Result<Location> {
        let offset = self.table_word(u64::from(self.table_length) + u64::from(index))?;
        let mut encoded = [0; 72];
        self.file.read_exact_at(&mut encoded, self.locations + u64::from(offset))?;
        let (mut location, mut rest) = (Location::default(), &encoded[..]);
        while let [tag @ 8..=u8::MAX, tail @ ..] = rest {
            let (value, tail) = tail.split_at_checked(usize::from(tag & 7) + 1).context("the image is damaged")?;
            if let Some(attribute) = location.get_mut(usize::from(tag >> 3)) {
                *attribute = value.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
            }
            rest = tail;
        }
        Ok(location)
    }

    fn name_of(&self, location: &Location) -> Result<String> {
        let mut name = String::new();
        for (part, before, after) in [(MODULE, "/", "/"), (PARENT, "", "/"), (BASE, "", ""), (EXTENSION, ".", "")] {
            if location[part] != 0 {
                name.extend([before, &self.string(location[part])?, after]);
            }
        }
        Ok(name)
    }

    fn string(&self, offset: u64) -> Result<String> {
        let mut bytes = [0; 512];
        self.file.read_exact_at(&mut bytes, self.strings.saturating_add(offset))?;
        Ok(std::ffi::CStr::from_bytes_until_nul(&bytes)?.to_string_lossy().into_owned())
    }
}
