//! The pass in front of `classy`, which asserts on malformed input, drops the names of attributes, and copies each text
//! three times. It gets a checked copy of the class, without the texts and the attributes that it would only pass on.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use crate::bytes::Cursor;

const NEWEST_JAVA: u16 = 25;
const VERSION_OFFSET: u16 = 44;
/// The attributes that `classy` reads for us, and so the only texts that it needs.
const CODE: &[u8] = b"Code";
const SIGNATURE: &[u8] = b"Signature";

/// Offsets in the class file.
pub(super) type Span = Range<u32>;

#[derive(Default)]
pub(super) struct Checked {
    pub for_classy: Vec<u8>,
    /// By pool index. Empty for a constant that is no text.
    pub texts: Vec<Span>,
    /// The list of attributes in each `Code` attribute, in file order.
    pub code_attributes: Vec<Span>,
    pub class_attributes: Span,
}

/// The JDK's classes are exempt from the version check: only their supertypes matter, so a newer JDK is usable.
pub(super) fn validate(bytes: &[u8], check_version: bool) -> Result<Checked> {
    let mut cursor = Cursor::new(bytes);
    ensure!(cursor.u32()? == 0xCAFE_BABE, "it is not a class file");
    cursor.u16()?;
    let java = cursor.u16()?.saturating_sub(VERSION_OFFSET);
    ensure!(
        java <= NEWEST_JAVA || !check_version,
        "its class-file version {} (Java {java}) is too new: nlgcheck reads up to Java {NEWEST_JAVA}, \
         so compile with `--release {NEWEST_JAVA}` or upgrade nlgcheck",
        java + VERSION_OFFSET
    );

    let checked = Checked { for_classy: Vec::with_capacity(bytes.len()), ..Checked::default() };
    let mut guard = Guard { bytes, cursor, copied: 0, checked };
    guard.constants()?;
    guard.cursor.take(6)?;
    let interfaces = guard.cursor.u16()?;
    guard.cursor.take(2 * usize::from(interfaces))?;
    for are_methods in [false, true] {
        for _ in 0..guard.cursor.u16()? {
            guard.cursor.take(6)?;
            guard.attributes(are_methods)?;
        }
    }
    let start = guard.cursor.offset();
    guard.attributes(false)?;
    ensure!(guard.cursor.is_empty(), "bytes follow the end of the class");
    guard.checked.class_attributes = start as u32..bytes.len() as u32;
    guard.checked.for_classy.extend_from_slice(&bytes[guard.copied..]);
    Ok(guard.checked)
}

struct Guard<'a> {
    bytes: &'a [u8],
    cursor: Cursor<'a>,
    /// How far the copy for `classy` has got.
    copied: usize,
    checked: Checked,
}

impl<'a> Guard<'a> {
    /// Leaves out a text or a list that starts at `start`, with its length, and ends at the cursor.
    fn empty_from(&mut self, start: usize) {
        self.checked.for_classy.extend_from_slice(&self.bytes[self.copied..start]);
        self.checked.for_classy.extend_from_slice(&[0, 0]);
        self.copied = self.cursor.offset();
    }

    fn constants(&mut self) -> Result<()> {
        let count = usize::from(self.cursor.u16()?);
        self.checked.texts = vec![0..0; count];
        let mut index = 1;
        while index < count {
            let tag = self.cursor.u8()?;
            match tag {
                1 => self.checked.texts[index] = self.text()?,
                7 | 8 | 16 | 19 | 20 => _ = self.cursor.take(2)?,
                15 => _ = self.cursor.take(3)?,
                3 | 4 | 9..=12 | 17 | 18 => _ = self.cursor.take(4)?,
                5 | 6 => _ = self.cursor.take(8)?,
                _ => bail!("its constant pool has the unknown tag {tag}"),
            }
            index += if tag == 5 || tag == 6 { 2 } else { 1 };
        }
        ensure!(index == count, "its constant pool has the wrong size");
        Ok(())
    }

    fn text(&mut self) -> Result<Span> {
        let start = self.cursor.offset();
        let length = self.cursor.u16()?;
        if !matches!(self.cursor.take(length.into())?, CODE | SIGNATURE) {
            self.empty_from(start);
        }
        Ok(start as u32 + 2..self.cursor.offset() as u32)
    }

    fn attribute_name(&mut self) -> Result<&'a [u8]> {
        let span = self.checked.texts.get(usize::from(self.cursor.u16()?)).filter(|span| span.end > 0);
        span.map(|span| &self.bytes[span.start as usize..span.end as usize]).context("an attribute has no name")
    }

    fn attributes(&mut self, of_method: bool) -> Result<()> {
        for _ in 0..self.cursor.u16()? {
            let (name, length) = (self.attribute_name()?, self.cursor.u32()? as usize);
            let start = self.cursor.offset();
            match name {
                CODE => {
                    ensure!(of_method, "it has code outside a method");
                    self.code()?;
                }
                SIGNATURE => _ = self.cursor.u16()?,
                _ => _ = self.cursor.take(length)?,
            }
            // `classy` ignores the declared length of the attributes that it reads.
            ensure!(self.cursor.offset() - start == length, "an attribute has the wrong length");
        }
        Ok(())
    }

    fn code(&mut self) -> Result<()> {
        self.cursor.take(4)?;
        let length = self.cursor.u32()? as usize;
        ensure!((1..=0xFFFF).contains(&length), "a method's code has an impossible length");
        self.cursor.take(length)?;
        let handlers = self.cursor.u16()?;
        self.cursor.take(8 * usize::from(handlers))?;
        let start = self.cursor.offset();
        for _ in 0..self.cursor.u16()? {
            self.attribute_name()?;
            let length = self.cursor.u32()?;
            self.cursor.take(length as usize)?;
        }
        self.checked.code_attributes.push(start as u32..self.cursor.offset() as u32);
        self.empty_from(start);
        Ok(())
    }
}
