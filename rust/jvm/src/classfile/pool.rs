use std::borrow::Cow;
use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use rustc_hash::FxBuildHasher;

use super::constants::{Constant, Constants};
use super::guard::Span;
use crate::bytes::Cursor;
use crate::{Call, DynamicCall, JavaType, Literal, Member, Name, Signature};

/// How many recent names, and how many recent calls, a thread remembers.
const SLOTS: usize = 512;

/// The constant pool, with every index and kind checked.
#[derive(Debug)]
pub(crate) struct Pool {
    /// The whole class file.
    bytes: Vec<u8>,
    constants: Constants,
    /// A method handle and its arguments.
    bootstrap_methods: Vec<(u16, Vec<u16>)>,
}

impl Pool {
    pub(super) fn new(bytes: Vec<u8>, constants: Constants, attributes: &Span) -> Result<Self> {
        let pool = Self { bytes, constants, bootstrap_methods: Vec::new() };
        let mut bootstrap_methods = Vec::new();
        pool.for_each_attribute(attributes, b"BootstrapMethods", |mut content| {
            for _ in 0..content.u16()? {
                let handle = content.u16()?;
                let arguments = (0..content.u16()?).map(|_| content.u16()).collect::<Result<_>>()?;
                bootstrap_methods.push((handle, arguments));
            }
            Ok(())
        })?;
        Ok(Self { bootstrap_methods, ..pool })
    }

    /// Hands `read` the content of each attribute in `list` that is called `name`.
    pub(super) fn for_each_attribute(
        &self,
        list: &Span,
        name: &[u8],
        mut read: impl FnMut(Cursor) -> Result<()>,
    ) -> Result<()> {
        let mut cursor = Cursor::new(self.bytes_at(list));
        for _ in 0..cursor.u16()? {
            let (own_name, length) = (cursor.u16()?, cursor.u32()?);
            let content = cursor.take(length as usize)?;
            if self.raw_text(own_name)? == name {
                read(Cursor::new(content))?;
            }
        }
        Ok(())
    }

    fn bytes_at(&self, span: &Span) -> &[u8] {
        &self.bytes[span.start as usize..span.end as usize]
    }

    fn raw_text(&self, index: u16) -> Result<&[u8]> {
        let Some(Constant::Text(text)) = self.get(index) else { return Err(is_not(index, "text")) };
        Ok(text)
    }

    #[inline(always)]
    fn get(&self, index: u16) -> Option<Constant<'_>> {
        self.constants.get(&self.bytes, index)
    }

    pub fn text(&self, index: u16) -> Result<Name> {
        self.raw_text(index).map(shared)
    }

    /// Whether `accepts` holds for a class that the code names.
    pub fn names_class(&self, accepts: fn(&str) -> bool) -> bool {
        self.constants.indices().any(|index| match self.get(index) {
            Some(Constant::Class(name)) => self.raw_text(name).is_ok_and(|raw| accepts(&decoded(raw))),
            _ => false,
        })
    }

    fn class_text(&self, index: u16) -> Result<u16> {
        let Some(Constant::Class(name)) = self.get(index) else { return Err(is_not(index, "a class")) };
        Ok(name)
    }

    pub fn class_name(&self, index: u16) -> Result<Name> {
        self.text(self.class_text(index)?)
    }

    fn name_and_type_texts(&self, index: u16) -> Result<[u16; 2]> {
        let Some(Constant::NameAndType(texts)) = self.get(index) else { return Err(is_not(index, "a name and type")) };
        Ok(texts)
    }

    /// The indices of the texts of a member's owner, name and descriptor.
    fn member_texts(&self, index: u16) -> Result<[u16; 3]> {
        let Some(Constant::Member { class, name_and_type }) = self.get(index) else {
            return Err(is_not(index, "a field or method"));
        };
        let [name, descriptor] = self.name_and_type_texts(name_and_type)?;
        Ok([self.class_text(class)?, name, descriptor])
    }

    pub fn member(&self, index: u16) -> Result<Member> {
        let [owner, name, descriptor] = self.member_texts(index)?;
        Ok(Member { owner: self.text(owner)?, name: self.text(name)?, descriptor: self.text(descriptor)? })
    }

    /// Generated classes make the same few calls again and again. So each thread hands out the last copy again.
    pub fn call(&self, index: u16, has_receiver: bool, is_virtual: bool) -> Result<Arc<Call>> {
        thread_local!(static RECENT: RefCell<[Option<Arc<Call>>; SLOTS]> = const { RefCell::new([const { None }; SLOTS]) });
        let texts = self.member_texts(index)?.map(|index| self.raw_text(index).ok());
        let is_wanted = |known: &Call| {
            let Member { owner, name, descriptor } = &known.method;
            (known.has_receiver, known.is_virtual) == (has_receiver, is_virtual)
                && [owner, name, descriptor].map(|text| Some(text.as_bytes())) == texts
        };
        RECENT.with_borrow_mut(|recent| match &mut recent[FxBuildHasher.hash_one(texts) as usize % SLOTS] {
            Some(known) if is_wanted(known) => Ok(known.clone()),
            slot => {
                let method = self.member(index)?;
                let call = Call { signature: Signature::parse(&method.descriptor)?, method, has_receiver, is_virtual };
                Ok(slot.insert(Arc::new(call)).clone())
            }
        })
    }

    pub fn literal(&self, index: u16) -> Result<Literal> {
        let other = |class: &str| Literal::Other(JavaType::Reference(class.into()));
        Ok(match self.get(index) {
            Some(Constant::Int(number)) => Literal::Int(number),
            Some(Constant::OtherNumber(letter)) => Literal::Other(JavaType::Primitive(letter)),
            Some(Constant::String(text)) => Literal::String(self.text(text)?),
            Some(Constant::Class(name)) => Literal::Class(self.text(name)?),
            Some(Constant::MethodType(descriptor)) => {
                Literal::MethodType(Signature::parse(&self.text(descriptor)?)?.into())
            }
            Some(Constant::MethodHandle { kind: kind @ 5..=9, member }) => {
                Literal::MethodHandle(self.call(member, kind != 6, kind == 5 || kind == 9)?)
            }
            Some(Constant::MethodHandle { .. }) => other("java/lang/invoke/MethodHandle"),
            Some(Constant::Dynamic { name_and_type }) => {
                Literal::Other(JavaType::parse(&self.text(self.name_and_type_texts(name_and_type)?[1])?)?)
            }
            _ => bail!("constant {index} cannot be loaded"),
        })
    }

    pub fn dynamic_call(&self, index: u16) -> Result<DynamicCall> {
        let Some(Constant::DynamicCall { bootstrap_method, name_and_type }) = self.get(index) else {
            return Err(is_not(index, "a dynamic call"));
        };
        let [name, descriptor] = self.name_and_type_texts(name_and_type)?;
        let (handle, arguments) =
            self.bootstrap_methods.get(usize::from(bootstrap_method)).context("no such bootstrap method")?;
        let Literal::MethodHandle(handle) = self.literal(*handle)? else { bail!("a bootstrap method is not a method") };
        Ok(DynamicCall {
            name: self.text(name)?,
            signature: Signature::parse(&self.text(descriptor)?)?,
            bootstrap: handle.method.clone(),
            arguments: arguments.iter().map(|&argument| self.literal(argument)).collect::<Result<_>>()?,
        })
    }
}

#[cold]
fn is_not(index: u16, wanted: &str) -> anyhow::Error {
    anyhow!("constant {index} is not {wanted}")
}

/// Generated classes repeat the same few names, and a model keeps them. So each thread hands out the last copy again.
fn shared(raw: &[u8]) -> Name {
    thread_local!(static RECENT: RefCell<[Option<Name>; SLOTS]> = const { RefCell::new([const { None }; SLOTS]) });
    RECENT.with_borrow_mut(|recent| match &mut recent[FxBuildHasher.hash_one(raw) as usize % SLOTS] {
        Some(known) if known.as_bytes() == raw => known.clone(),
        slot => slot.insert(decoded(raw).into()).clone(),
    })
}

/// Java strings may hold lone surrogates, which Rust's cannot.
fn decoded(raw: &[u8]) -> Cow<'_, str> {
    cesu8::from_java_cesu8(raw).unwrap_or_else(|_| String::from_utf8_lossy(raw))
}
