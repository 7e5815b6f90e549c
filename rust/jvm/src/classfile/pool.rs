use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use classy::Constant;
use rustc_hash::FxBuildHasher;

use crate::bytes::Cursor;
use crate::{Call, DynamicCall, JavaType, Literal, Member, Name, Signature};

/// The constant pool, with every index and kind checked.
#[derive(Debug)]
pub(crate) struct Pool {
    constants: Vec<Constant>,
    /// A method handle and its arguments.
    bootstrap_methods: Vec<(u16, Vec<u16>)>,
}

impl Pool {
    pub(super) fn new(constants: Vec<Constant>) -> Self {
        Self { constants, bootstrap_methods: Vec::new() }
    }

    pub(super) fn read_bootstrap_methods(&mut self, raw: &[u8]) -> Result<()> {
        let mut cursor = Cursor::new(raw);
        for _ in 0..cursor.u16()? {
            let handle = cursor.u16()?;
            let arguments = (0..cursor.u16()?).map(|_| cursor.u16()).collect::<Result<_>>()?;
            self.bootstrap_methods.push((handle, arguments));
        }
        Ok(())
    }

    fn get(&self, index: u16) -> Result<&Constant> {
        self.constants.get(usize::from(index).wrapping_sub(1)).with_context(|| format!("constant {index} is missing"))
    }

    pub fn text(&self, index: u16) -> Result<Name> {
        Ok(match self.get(index)? {
            Constant::Utf8(text) => shared(text),
            // Java strings may hold lone surrogates, which Rust's cannot.
            Constant::Utf8Bytes(raw) => {
                cesu8::from_java_cesu8(raw).unwrap_or_else(|_| String::from_utf8_lossy(raw)).into()
            }
            _ => bail!("constant {index} is not text"),
        })
    }

    /// Whether `accepts` holds for a class that the code names.
    pub fn names_class(&self, accepts: fn(&str) -> bool) -> bool {
        self.constants.iter().any(|constant| match constant {
            Constant::ClassInfo { name_index } => {
                matches!(self.get(*name_index), Ok(Constant::Utf8(name)) if accepts(name))
            }
            _ => false,
        })
    }

    pub fn class_name(&self, index: u16) -> Result<Name> {
        let Constant::ClassInfo { name_index } = self.get(index)? else { bail!("constant {index} is not a class") };
        self.text(*name_index)
    }

    fn name_and_type(&self, index: u16) -> Result<(Name, Name)> {
        let Constant::NameAndType { name_index, descriptor_index } = self.get(index)? else {
            bail!("constant {index} is not a name and type")
        };
        Ok((self.text(*name_index)?, self.text(*descriptor_index)?))
    }

    pub fn member(&self, index: u16) -> Result<Member> {
        let (Constant::FieldRef { class_index, name_and_type_index }
        | Constant::MethodRef { class_index, name_and_type_index }
        | Constant::InterfaceRef { class_index, name_and_type_index }) = self.get(index)?
        else {
            bail!("constant {index} is not a field or method")
        };
        let (name, descriptor) = self.name_and_type(*name_and_type_index)?;
        Ok(Member { owner: self.class_name(*class_index)?, name, descriptor })
    }

    pub fn call(&self, index: u16, has_receiver: bool, is_virtual: bool) -> Result<Call> {
        let method = self.member(index)?;
        Ok(Call { signature: Signature::parse(&method.descriptor)?, method, has_receiver, is_virtual })
    }

    pub fn literal(&self, index: u16) -> Result<Literal> {
        let other = |class: &str| Literal::Other(JavaType::Reference(class.into()));
        Ok(match *self.get(index)? {
            Constant::Integer(bits) => Literal::Int(bits as i32),
            Constant::Float(_) => Literal::Other(JavaType::Primitive(b'F')),
            Constant::Long(..) => Literal::Other(JavaType::Primitive(b'J')),
            Constant::Double(..) => Literal::Other(JavaType::Primitive(b'D')),
            Constant::String { string_index } => Literal::String(self.text(string_index)?),
            Constant::ClassInfo { name_index } => Literal::Class(self.text(name_index)?),
            Constant::MethodType { descriptor_index } => Literal::MethodType(self.text(descriptor_index)?),
            Constant::MethodHandle { reference_kind: kind @ 5..=9, reference_index } => {
                Literal::MethodHandle(Arc::new(self.call(reference_index, kind != 6, kind == 5 || kind == 9)?))
            }
            Constant::MethodHandle { .. } => other("java/lang/invoke/MethodHandle"),
            // `classy` swaps this constant's two fields.
            Constant::Dynamic { bootstrap_method_attr_index: name_and_type, .. } => {
                Literal::Other(JavaType::parse(&self.name_and_type(name_and_type)?.1)?)
            }
            _ => bail!("constant {index} cannot be loaded"),
        })
    }

    pub fn dynamic_call(&self, index: u16) -> Result<DynamicCall> {
        // `classy` swaps this constant's two fields.
        let Constant::InvokeDynamic { bootstrap_method_attr_index: name_and_type, name_and_type_index: bootstrap } =
            *self.get(index)?
        else {
            bail!("constant {index} is not a dynamic call")
        };
        let (name, descriptor) = self.name_and_type(name_and_type)?;
        let (handle, arguments) =
            self.bootstrap_methods.get(usize::from(bootstrap)).context("no such bootstrap method")?;
        let Literal::MethodHandle(handle) = self.literal(*handle)? else { bail!("a bootstrap method is not a method") };
        Ok(DynamicCall {
            name,
            signature: Signature::parse(&descriptor)?,
            bootstrap: handle.method.clone(),
            arguments: arguments.iter().map(|&argument| self.literal(argument)).collect::<Result<_>>()?,
        })
    }
}

/// Generated classes repeat the same few names, and a model keeps them. So each thread hands out the last copy again.
fn shared(text: &str) -> Name {
    const SLOTS: usize = 512;
    thread_local!(static RECENT: RefCell<[Option<Name>; SLOTS]> = const { RefCell::new([const { None }; SLOTS]) });
    RECENT.with_borrow_mut(|recent| match &mut recent[FxBuildHasher.hash_one(text) as usize % SLOTS] {
        Some(known) if **known == *text => known.clone(),
        slot => slot.insert(text.into()).clone(),
    })
}
