//! What the readers of foreign input must guarantee, whatever the bytes. Internal to nlgcheck.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use nlgcheck_jvm::generics::{ClassSignature, Generic, MethodSignature};
use nlgcheck_jvm::{Class, Instruction, Jdk, Origin};
use nlgcheck_model::tokens::{Pattern, all_texts};
use nlgcheck_source::Text;
use nlgcheck_source::ast::UnitKind;
use nlgcheck_source::tokens::{template_holes, tokenize};

/// The environment variable that names the binary's target.
pub const TARGET_VARIABLE: &str = "NLGCHECK_FUZZ";
/// Its constant pool has lambdas, fields and strings for code to refer to.
const POOL_CLASS: &str = "java/util/Comparator";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Target {
    /// Class files
    Guard,
    /// An exception handler and a method's code, in a sound class file
    Decoder,
    /// Generic signatures
    Signatures,
    /// .nl files
    Parser,
    /// The regex of a token
    Regex,
}

pub struct Reader {
    target: Target,
    pool: ConstantPool,
}

impl Reader {
    pub fn new(target: Target) -> Result<Self> {
        let class = Jdk::locate(None)?.read(POOL_CLASS)?.context("the JDK lacks a class")?;
        Ok(Self { target, pool: ConstantPool::of(&class) })
    }

    /// Whether the input is accepted. An error means that a guarantee is broken.
    pub fn accepts(&self, bytes: &[u8]) -> Result<bool> {
        match self.target {
            Target::Guard => read_class(bytes),
            Target::Decoder => self.pool.class_around(bytes).map_or(Ok(false), |class| read_class(&class)),
            Target::Signatures => Ok(is_signature(&String::from_utf8_lossy(bytes))),
            Target::Parser => read_source(bytes),
            Target::Regex => read_regex(&String::from_utf8_lossy(bytes)),
        }
    }
}

/// A class file up to the end of its constants, and the numbers of two of them.
struct ConstantPool {
    bytes: Vec<u8>,
    any_class: u16,
    code_name: u16,
}

impl ConstantPool {
    fn of(class: &[u8]) -> Self {
        let word_at = |offset: usize| u16::from_be_bytes([class[offset], class[offset + 1]]);
        let (mut offset, mut index, mut any_class, mut code_name) = (10, 1, 0, 0);
        while index < word_at(8) {
            let (length, slots) = match class[offset] {
                1 => (3 + usize::from(word_at(offset + 1)), 1),
                5 | 6 => (9, 2),
                7 | 8 | 16 | 19 | 20 => (3, 1),
                15 => (4, 1),
                _ => (5, 1),
            };
            match &class[offset..offset + length] {
                [7, ..] => any_class = index,
                b"\x01\0\x04Code" => code_name = index,
                _ => {}
            }
            (offset, index) = (offset + length, index + slots);
        }
        Self { bytes: class[..offset].into(), any_class, code_name }
    }

    /// A class with one method. `input` is a row of its exception table, and then its code.
    fn class_around(&self, input: &[u8]) -> Option<Vec<u8>> {
        let (handler, code) = input.split_at_checked(8)?;
        let words = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
        let body = [&words(&[8, 8, 0, code.len().try_into().ok()?]), code, &words(&[1]), handler, &[0, 0]].concat();
        let (class, name, length) = (self.any_class, self.code_name, body.len().try_into().ok()?);
        let opening = words(&[0, class, 0, 0, 0, 1, 0, name, name, 1, name, 0, length]);
        Some([&self.bytes[..], &opening, &body, &[0, 0]].concat())
    }
}

/// The texts that we list or make up for a token must be short, as they go into reports.
fn read_regex(regex: &str) -> Result<bool> {
    let pattern = Pattern::new(regex);
    let texts = [all_texts(regex).unwrap_or_default(), pattern.samples(&["if".into(), "7".into()])].concat();
    ensure!(texts.iter().all(|text| text.len() <= 2_000 + regex.len()), "a text is too long");
    Ok(pattern.decides("x").is_some())
}

fn is_signature(text: &str) -> bool {
    [Generic::parse(text).is_some(), ClassSignature::parse(text).is_some(), MethodSignature::parse(text).is_some()]
        .contains(&true)
}

/// Whatever is decoded must be safe to walk without further checks.
fn read_class(bytes: &[u8]) -> Result<bool> {
    let Ok(class) = Class::parse(bytes.to_vec(), Origin::Folder(Path::new("fuzz").into())) else { return Ok(false) };
    for method in &class.methods {
        let Ok(code) = class.code(method) else { return Ok(false) };
        let Some(code) = code else { continue };
        let length = code.instructions.len();
        let targets = code
            .instructions
            .iter()
            .flat_map(Instruction::jump_targets)
            .chain(code.handlers.iter().map(|handler| handler.target));
        ensure!(
            targets.into_iter().all(|target| target < length) && code.lines.len() == length,
            "an index is out of range"
        );
        ensure!(!code.instructions[length - 1].falls_through(), "execution can run off the end");
        let fits = |instruction: &Instruction| !matches!(instruction, Instruction::Load { local, slots } | Instruction::Store { local, slots } if local + slots > code.locals);
        ensure!(code.instructions.iter().all(fits), "a local is out of range");
    }
    Ok(true)
}

/// Every span must be safe to slice the text with and to turn into a line.
fn read_source(bytes: &[u8]) -> Result<bool> {
    let text = Text::decode(Path::new("fuzz.nl"), bytes);
    let units = match nlgcheck_source::parse(&text.content) {
        Ok(units) => units,
        Err(error) => {
            return text.line(text.line_and_column(error.offset).0).map(|_| false).context("an error is on no line");
        }
    };
    let modules =
        units.iter().filter_map(|unit| if let UnitKind::Module(module) = &unit.kind { Some(module) } else { None });
    for action in modules.flat_map(|module| &module.roles).flat_map(|role| &role.actions) {
        for span in action
            .guard
            .iter()
            .chain([&action.body, &action.header])
            .cloned()
            .chain(template_holes(&text.content, action.body.clone()))
        {
            let tokens = tokenize(&text.content, span.clone(), &|_| true);
            ensure!(
                tokens.iter().all(|token| span.start <= token.span.start && token.span.end <= span.end),
                "a token leaves its span"
            );
            ensure!(
                tokens.iter().all(|token| text.content.get(token.span.clone()).is_some_and(|text| !text.is_empty())),
                "a token has no text"
            );
        }
    }
    Ok(true)
}
