//! The pass in front of `classy`, which asserts on malformed input and drops the names of attributes.

use anyhow::{Context, Result, bail, ensure};

use crate::bytes::Cursor;

const NEWEST_JAVA: u16 = 25;
const VERSION_OFFSET: u16 = 44;

#[derive(Clone, Copy)]
pub(super) enum AttributeKind {
    LineNumberTable,
    LocalVariableTypeTable,
    PermittedSubclasses,
    SourceFile,
    BootstrapMethods,
    Other,
}

/// Checks the container's structure, and lists every attribute in file order.
///
/// The JDK's classes are exempt from the version check: only their supertypes matter, so a newer JDK is usable.
pub(super) fn validate(bytes: &[u8], check_version: bool) -> Result<Vec<AttributeKind>> {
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

    let mut guard = Guard { texts: constant_texts(&mut cursor)?, kinds: Vec::new() };
    cursor.take(6)?;
    let interfaces = cursor.u16()?;
    cursor.take(2 * usize::from(interfaces))?;
    for are_methods in [false, true] {
        for _ in 0..cursor.u16()? {
            cursor.take(6)?;
            guard.attributes(&mut cursor, are_methods)?;
        }
    }
    guard.attributes(&mut cursor, false)?;
    ensure!(cursor.is_empty(), "bytes follow the end of the class");
    Ok(guard.kinds)
}

/// The UTF-8 constants, by pool index.
fn constant_texts<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<Option<&'a [u8]>>> {
    let count = usize::from(cursor.u16()?);
    let mut texts = Vec::with_capacity(count);
    texts.push(None);
    while texts.len() < count {
        let tag = cursor.u8()?;
        let length = match tag {
            1 => cursor.u16()?.into(),
            7 | 8 | 16 | 19 | 20 => 2,
            15 => 3,
            3 | 4 | 9..=12 | 17 | 18 => 4,
            5 | 6 => 8,
            _ => bail!("its constant pool has the unknown tag {tag}"),
        };
        texts.push(Some(cursor.take(length)?).filter(|_| tag == 1));
        if tag == 5 || tag == 6 {
            texts.push(None);
        }
    }
    ensure!(texts.len() == count, "its constant pool has the wrong size");
    Ok(texts)
}

struct Guard<'a> {
    texts: Vec<Option<&'a [u8]>>,
    kinds: Vec<AttributeKind>,
}

impl Guard<'_> {
    fn attributes(&mut self, cursor: &mut Cursor, of_method: bool) -> Result<()> {
        for _ in 0..cursor.u16()? {
            let name =
                self.texts.get(usize::from(cursor.u16()?)).copied().flatten().context("an attribute has no name")?;
            let length = cursor.u32()? as usize;
            let mut content = Cursor::new(cursor.take(length)?);
            self.kinds.push(match name {
                b"LineNumberTable" => AttributeKind::LineNumberTable,
                b"LocalVariableTypeTable" => AttributeKind::LocalVariableTypeTable,
                b"PermittedSubclasses" => AttributeKind::PermittedSubclasses,
                b"SourceFile" => AttributeKind::SourceFile,
                b"BootstrapMethods" => AttributeKind::BootstrapMethods,
                _ => AttributeKind::Other,
            });
            // `classy` ignores the declared length of these three, so it must agree with their content.
            let rest = match name {
                b"Code" => {
                    ensure!(of_method, "it has code outside a method");
                    self.code(&mut content)?;
                    0
                }
                b"MethodParameters" => 4 * usize::from(content.u8()?),
                b"Signature" => 2,
                _ => length,
            };
            ensure!(content.offset() + rest == length, "an attribute has the wrong length");
        }
        Ok(())
    }

    fn code(&mut self, content: &mut Cursor) -> Result<()> {
        content.take(4)?;
        let length = content.u32()? as usize;
        ensure!((1..=0xFFFF).contains(&length), "a method's code has an impossible length");
        content.take(length)?;
        let handlers = content.u16()?;
        content.take(8 * usize::from(handlers))?;
        self.attributes(content, false)
    }
}
