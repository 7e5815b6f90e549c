//! The pass in front of `classy`, which asserts on malformed input, drops the names of attributes, and copies each
//! constant up to three times. It gets a checked copy of the class, with only the constants and attributes that it needs.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use super::constants::{Constant, Constants};
use crate::bytes::Cursor;

const NEWEST_JAVA: u16 = 25;
const VERSION_OFFSET: u16 = 44;
/// The constant pool of the copy: the names of the two attributes that `classy` reads for us, and their indices.
const POOL_OF_COPY: &[u8] = b"\0\x03\x01\0\x04Code\x01\0\x09Signature";
const CODE: [u8; 2] = [0, 1];
const SIGNATURE: [u8; 2] = [0, 2];

/// Offsets in the class file.
pub(super) type Span = Range<u32>;

pub(super) struct Checked {
    pub for_classy: Vec<u8>,
    pub constants: Constants,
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
    let header = &bytes[..cursor.offset()];
    let constants = Constants::find(&mut cursor)?;
    let mut copy = Vec::with_capacity(header.len() + POOL_OF_COPY.len() + bytes.len() - cursor.offset());
    copy.extend_from_slice(header);
    copy.extend_from_slice(POOL_OF_COPY);

    let mut guard = Guard { bytes, cursor, constants, copy, code_attributes: Vec::new() };
    guard.pass_on(6)?;
    let interfaces = guard.pass_on_count()?;
    guard.pass_on(2 * interfaces)?;
    guard.members(false)?;
    guard.members(true)?;
    let class_attributes = guard.cursor.offset() as u32..bytes.len() as u32;
    guard.attributes(false)?;
    ensure!(guard.cursor.is_empty(), "bytes follow the end of the class");
    let Guard { constants, copy, code_attributes, .. } = guard;
    Ok(Checked { for_classy: copy, constants, code_attributes, class_attributes })
}

struct Guard<'a> {
    bytes: &'a [u8],
    cursor: Cursor<'a>,
    constants: Constants,
    copy: Vec<u8>,
    code_attributes: Vec<Span>,
}

impl<'a> Guard<'a> {
    fn pass_on(&mut self, length: usize) -> Result<()> {
        self.copy.extend_from_slice(self.cursor.take(length)?);
        Ok(())
    }

    fn pass_on_count(&mut self) -> Result<usize> {
        let count = self.cursor.u16()?;
        self.copy.extend_from_slice(&count.to_be_bytes());
        Ok(count.into())
    }

    fn members(&mut self, are_methods: bool) -> Result<()> {
        let count = self.pass_on_count()?;
        self.code_attributes.reserve(if are_methods { count } else { 0 });
        for _ in 0..count {
            self.pass_on(6)?;
            self.attributes(are_methods)?;
        }
        Ok(())
    }

    fn attribute_name(&mut self) -> Result<&'a [u8]> {
        match self.constants.get(self.bytes, self.cursor.u16()?) {
            Some(Constant::Text(name)) => Ok(name),
            _ => bail!("an attribute has no name"),
        }
    }

    fn attributes(&mut self, of_method: bool) -> Result<()> {
        let (count_at, mut kept) = (self.copy.len(), 0_u16);
        for _ in 0..self.pass_on_count()? {
            let (name, length) = (self.attribute_name()?, self.cursor.u32()?);
            let start = self.cursor.offset();
            let index = match name {
                b"Code" => of_method.then_some(CODE).context("it has code outside a method")?,
                b"Signature" => SIGNATURE,
                _ => {
                    self.cursor.take(length as usize)?;
                    continue;
                }
            };
            self.copy.extend_from_slice(&index);
            self.copy.extend_from_slice(&length.to_be_bytes());
            if index == CODE { self.code() } else { self.pass_on(2) }?;
            // `classy` ignores the declared length of the attributes that it reads.
            ensure!(self.cursor.offset() - start == length as usize, "an attribute has the wrong length");
            kept += 1;
        }
        self.copy[count_at..count_at + 2].copy_from_slice(&kept.to_be_bytes());
        Ok(())
    }

    fn code(&mut self) -> Result<()> {
        let start = self.cursor.offset();
        self.cursor.take(4)?;
        let length = self.cursor.u32()? as usize;
        ensure!((1..=0xFFFF).contains(&length), "a method's code has an impossible length");
        self.cursor.take(length)?;
        let handlers = self.cursor.u16()?;
        self.cursor.take(8 * usize::from(handlers))?;
        let end = self.cursor.offset();
        // The copy's code has no attributes of its own.
        self.copy.extend_from_slice(&self.bytes[start..end]);
        self.copy.extend_from_slice(&[0, 0]);
        for _ in 0..self.cursor.u16()? {
            self.attribute_name()?;
            let length = self.cursor.u32()?;
            self.cursor.take(length as usize)?;
        }
        self.code_attributes.push(end as u32..self.cursor.offset() as u32);
        Ok(())
    }
}
