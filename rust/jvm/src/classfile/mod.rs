//! Class files. `classy` parses the members and their code, and none of its types leaves this module.

mod constants;
mod guard;
mod pool;

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result};
use classy::Attribute;

use self::guard::Span;
pub(crate) use self::pool::Pool;
use crate::{Code, Instruction, Member, Name, Origin};

#[derive(Debug)]
pub struct Class {
    pub name: Name,
    pub flags: Flags,
    pub superclass: Option<Name>,
    pub interfaces: Vec<Name>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
    /// The generic signature, if the class has or passes on type parameters.
    pub signature: Option<Name>,
    /// Empty unless the class is sealed.
    pub permitted_subclasses: Vec<Name>,
    /// Its Java file, relative to the source root. Without debug information this is a guess.
    pub source_path: Name,
    pub origin: Origin,
    pool: Pool,
}

#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub descriptor: Name,
    pub signature: Option<Name>,
    pub flags: Flags,
}

#[derive(Debug)]
pub struct Method {
    pub name: Name,
    pub descriptor: Name,
    pub signature: Option<Name>,
    pub flags: Flags,
    body: Option<Body>,
    decoded: OnceLock<Arc<Code>>,
}

#[derive(Debug)]
pub(crate) struct Body {
    pub bytecode: Vec<u8>,
    pub locals: usize,
    /// Start, end, target and catch type, as in the exception table.
    pub handlers: Vec<[u16; 4]>,
    /// Its own attributes, which are read when it is decoded.
    attributes: Span,
}

impl Body {
    /// The rows, of `N` numbers each, in its attributes that are called `name`.
    pub fn table<const N: usize>(&self, pool: &Pool, name: &[u8]) -> Result<Vec<[u16; N]>> {
        let mut rows = Vec::new();
        pool.for_each_attribute(&self.attributes, name, |mut content| {
            for _ in 0..content.u16()? {
                let mut row = [0; N];
                for number in &mut row {
                    *number = content.u16()?;
                }
                rows.push(row);
            }
            Ok(())
        })?;
        Ok(rows)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Flags(u16);

impl Flags {
    pub fn is_private(self) -> bool {
        self.0 & classy::ACC_PRIVATE != 0
    }

    pub fn is_static(self) -> bool {
        self.0 & classy::ACC_STATIC != 0
    }

    pub fn is_final(self) -> bool {
        self.0 & classy::ACC_FINAL != 0
    }

    pub fn is_interface(self) -> bool {
        self.0 & 0x0200 != 0
    }

    pub fn is_abstract(self) -> bool {
        self.0 & 0x0400 != 0
    }

    pub fn is_bridge(self) -> bool {
        self.0 & 0x0040 != 0
    }

    pub fn is_enum(self) -> bool {
        self.0 & classy::ACC_ENUM != 0
    }
}

impl Method {
    /// As a call on `owner` names it.
    pub fn member_of(&self, owner: &Name) -> Member {
        Member { owner: owner.clone(), name: self.name.clone(), descriptor: self.descriptor.clone() }
    }
}

impl Class {
    pub fn parse(bytes: Vec<u8>, origin: Origin) -> Result<Self> {
        let checked = guard::validate(&bytes, origin != Origin::Jdk)?;
        let file = classy::read_class(&checked.for_classy[..])?;
        let pool = Pool::new(bytes, checked.constants, &checked.class_attributes)?;
        let mut code_attributes = checked.code_attributes.into_iter();

        let mut fields = Vec::new();
        for field in file.field_info {
            let signature = signature_in(&field.attributes, &pool)?;
            fields.push(Field {
                name: pool.text(field.name_index)?,
                descriptor: pool.text(field.descriptor_index)?,
                signature,
                flags: Flags(field.access_flags),
            });
        }
        let mut methods = Vec::with_capacity(file.method_info.len());
        for method in file.method_info {
            methods.push(Method {
                name: pool.text(method.name_index)?,
                descriptor: pool.text(method.descriptor_index)?,
                signature: signature_in(&method.attributes, &pool)?,
                flags: Flags(method.access_flags),
                body: body_in(method.attributes, &mut code_attributes),
                decoded: OnceLock::new(),
            });
        }
        let (mut source_file, mut permitted_subclasses) = (None, Vec::new());
        pool.for_each_attribute(&checked.class_attributes, b"SourceFile", |mut content| {
            source_file = Some(pool.text(content.u16()?)?);
            Ok(())
        })?;
        pool.for_each_attribute(&checked.class_attributes, b"PermittedSubclasses", |mut content| {
            for _ in 0..content.u16()? {
                permitted_subclasses.push(pool.class_name(content.u16()?)?);
            }
            Ok(())
        })?;
        let name = pool.class_name(file.this_class)?;
        let package = &name[..name.rfind('/').map_or(0, |slash| slash + 1)];
        let source_path = source_file.map_or_else(|| [&name, ".java"].concat(), |file| [package, &file].concat());
        Ok(Self {
            name,
            flags: Flags(file.access_flags),
            superclass: (file.super_class != 0).then(|| pool.class_name(file.super_class)).transpose()?,
            interfaces: file.interfaces.iter().map(|&index| pool.class_name(index)).collect::<Result<_>>()?,
            fields,
            methods,
            signature: signature_in(&file.attributes, &pool)?,
            permitted_subclasses,
            source_path: source_path.into(),
            origin,
            pool,
        })
    }

    /// Decodes one of this class's methods on first use. Abstract and native methods have no code.
    pub fn code(&self, method: &Method) -> Result<Option<Arc<Code>>> {
        let Some(body) = &method.body else { return Ok(None) };
        if let Some(code) = method.decoded.get() {
            return Ok(Some(code.clone()));
        }
        let code = crate::decode::decode(body, &self.pool).with_context(|| self.damaged_method(method))?;
        Ok(Some(method.decoded.get_or_init(|| Arc::new(code)).clone()))
    }

    /// Finds the instructions of one of its methods that load a text or instantiate a class.
    pub fn for_each_literal(&self, method: &Method, found: &mut impl FnMut(Instruction)) -> Result<()> {
        let Some(body) = &method.body else { return Ok(()) };
        crate::decode::for_each_literal(body, &self.pool, found).with_context(|| self.damaged_method(method))
    }

    /// The code of the first method called `name`.
    pub fn code_of(&self, name: &str) -> Result<Option<Arc<Code>>> {
        self.methods.iter().find(|method| *method.name == *name).map_or(Ok(None), |method| self.code(method))
    }

    /// Whether its code or its header names a class for which `accepts` holds.
    pub fn names_class(&self, accepts: fn(&str) -> bool) -> bool {
        self.pool.names_class(accepts)
    }

    /// The opening of an error message about invalid bytecode.
    pub fn damaged_method(&self, method: &Method) -> String {
        format!("method `{}` in {} is damaged (rebuild the class)", method.name, self.origin.describe(&self.name))
    }

    /// The constants of an enum, in the order of their ordinals.
    pub fn enum_constants(&self) -> impl Iterator<Item = &Name> {
        self.fields.iter().filter(|field| field.flags.is_enum()).map(|field| &field.name)
    }
}

/// `code_attributes` has an entry for each `Code` attribute that is yet to be read.
fn body_in(attributes: Vec<Attribute>, code_attributes: &mut impl Iterator<Item = Span>) -> Option<Body> {
    let mut body = None;
    for attribute in attributes {
        let Attribute::Code { max_locals, code, exception_table, .. } = attribute else { continue };
        let handlers = exception_table.iter().map(|row| [row.start_pc, row.end_pc, row.handler_pc, row.catch_type]);
        let attributes = code_attributes.next()?;
        body = Some(Body { bytecode: code, locals: max_locals.into(), handlers: handlers.collect(), attributes });
    }
    body
}

fn signature_in(attributes: &[Attribute], pool: &Pool) -> Result<Option<Name>> {
    let index =
        attributes.iter().find_map(|own| if let Attribute::Signature(index) = own { Some(*index) } else { None });
    index.map(|index| pool.text(index)).transpose()
}
