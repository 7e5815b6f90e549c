use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MAX_SOURCE_BYTES: u64 = 16 << 20;

/// Byte offsets into [`Text::content`].
pub type Span = std::ops::Range<usize>;

/// A decoded file whose lines end in `\n`, however it was saved.
#[derive(Debug)]
pub struct Text {
    pub path: PathBuf,
    pub content: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self> {
        let metadata = path.metadata()?;
        ensure!(metadata.is_file(), "it is not a regular file");
        ensure!(metadata.len() <= MAX_SOURCE_BYTES, "it is larger than the limit of {} MB", MAX_SOURCE_BYTES >> 20);
        let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
        std::fs::File::open(path)?.take(MAX_SOURCE_BYTES).read_to_end(&mut bytes)?;
        Ok(Self::decode(path, &bytes))
    }

    pub fn decode(path: &Path, bytes: &[u8]) -> Self {
        // A byte-order mark overrides this guess.
        let guess: &Encoding = match bytes {
            [0, 1..=0x7F, ..] => UTF_16BE,
            [1..=0x7F, 0, ..] => UTF_16LE,
            _ if str::from_utf8(bytes).is_ok() => UTF_8,
            _ => WINDOWS_1252,
        };
        let mut content = guess.decode(bytes).0.into_owned();
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        let line_starts = std::iter::once(0).chain(content.match_indices('\n').map(|found| found.0 + 1)).collect();
        Self { path: path.into(), content, line_starts }
    }

    /// Both count from 1. A column is a character, and a tab is one.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.content[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    pub fn line(&self, number: usize) -> Option<&str> {
        self.content[*self.line_starts.get(number.checked_sub(1)?)?..].split('\n').next()
    }

    /// Whether a `// nlgcheck: ignore` comment on this line, or alone on the one above, names `rule`.
    pub fn ignores(&self, line: usize, rule: &str) -> bool {
        let above = self.line(line.saturating_sub(1)).filter(|text| text.trim_start().starts_with("//"));
        let comments = self.line(line).into_iter().chain(above).flat_map(|text| text.split("//").skip(1));
        comments
            .filter_map(|comment| comment.trim_start().strip_prefix("nlgcheck:")?.trim_start().strip_prefix("ignore "))
            .any(|rules| rules.split([',', ' ', '\t']).any(|named| named == rule))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "// caffè\nmodule M {\n\t/* è */ here\n}";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_position() {
        let marked = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
        for bytes in [
            CLEAN.into(),
            marked.clone().into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            WINDOWS_1252.encode(CLEAN).0.into_owned(),
        ] {
            let text = Text::decode(Path::new("M.nl"), &bytes);
            assert_eq!(text.content, CLEAN);
            assert_eq!(text.line_and_column(text.content.find("here").unwrap()), (3, 10));
        }
    }

    #[test]
    fn an_ignore_comment_covers_its_own_line_or_the_next() {
        let text = Text::decode(Path::new("M.nl"), b"a // nlgcheck: ignore x, y\nb\n  // nlgcheck: ignore x\nc\nd");
        let ignored = |rule| (1..=5).filter(|&line| text.ignores(line, rule)).collect::<Vec<_>>();
        assert_eq!((ignored("x"), ignored("y"), ignored("z")), (vec![1, 3, 4], vec![1], vec![]));
    }
}
