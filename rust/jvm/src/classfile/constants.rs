//! The entries of the constant pool, read in place when they are asked for. A check asks for few of them.

use anyhow::{Result, bail, ensure};

use crate::bytes::Cursor;

/// Its numbers are indices of other constants, unless they are named otherwise.
pub(super) enum Constant<'a> {
    Text(&'a [u8]),
    Int(i32),
    /// A `long`, `float` or `double`, by the letter of its descriptor.
    OtherNumber(u8),
    Class(u16),
    String(u16),
    Member {
        class: u16,
        name_and_type: u16,
    },
    NameAndType([u16; 2]),
    MethodHandle {
        kind: u8,
        member: u16,
    },
    MethodType(u16),
    Dynamic {
        name_and_type: u16,
    },
    DynamicCall {
        bootstrap_method: u16,
        name_and_type: u16,
    },
}

/// Where in the class file each constant starts. An index that has none leads to the file's first byte, which is no tag.
#[derive(Debug)]
pub(super) struct Constants(Vec<u32>);

impl Constants {
    /// Moves `cursor` past the pool.
    pub fn find(cursor: &mut Cursor) -> Result<Self> {
        let mut starts = vec![0; cursor.u16()?.into()];
        let mut index = 1;
        while let Some(start) = starts.get_mut(index) {
            *start = cursor.offset() as u32;
            let length = match cursor.u8()? {
                1 => cursor.u16()?.into(),
                7 | 8 | 16 | 19 | 20 => 2,
                15 => 3,
                3 | 4 | 9..=12 | 17 | 18 => 4,
                5 | 6 => {
                    index += 1;
                    8
                }
                tag => bail!("its constant pool has the unknown tag {tag}"),
            };
            cursor.take(length)?;
            index += 1;
        }
        ensure!(index == starts.len(), "its constant pool has the wrong size");
        Ok(Self(starts))
    }

    pub fn indices(&self) -> impl Iterator<Item = u16> {
        1..self.0.len() as u16
    }

    /// `None` also for a module or a package, which no code names.
    #[inline(always)]
    pub fn get<'a>(&self, file: &'a [u8], index: u16) -> Option<Constant<'a>> {
        let entry = file.get(*self.0.get(usize::from(index))? as usize..)?;
        // More than four bytes follow the pool, so a short constant can be read as a long one.
        let &[tag, a, b, c, d] = entry.first_chunk()?;
        let [first, second] = [[a, b], [c, d]].map(u16::from_be_bytes);
        Some(match tag {
            1 => Constant::Text(entry[3..].get(..first.into())?),
            3 => Constant::Int(i32::from_be_bytes([a, b, c, d])),
            4 => Constant::OtherNumber(b'F'),
            5 => Constant::OtherNumber(b'J'),
            6 => Constant::OtherNumber(b'D'),
            7 => Constant::Class(first),
            8 => Constant::String(first),
            9..=11 => Constant::Member { class: first, name_and_type: second },
            12 => Constant::NameAndType([first, second]),
            15 => Constant::MethodHandle { kind: a, member: u16::from_be_bytes([b, c]) },
            16 => Constant::MethodType(first),
            17 => Constant::Dynamic { name_and_type: second },
            18 => Constant::DynamicCall { bootstrap_method: first, name_and_type: second },
            _ => return None,
        })
    }
}
