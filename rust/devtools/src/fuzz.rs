//! Seeded mutation fuzzing of the readers of foreign input. A panic or a broken property fails with its seed.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use fastrand::Rng;
use nlgcheck_jvm::generics::{ClassSignature, Generic, MethodSignature};
use nlgcheck_jvm::{Class, Instruction, Jdk, Origin};
use nlgcheck_source::Text;
use nlgcheck_source::ast::UnitKind;
use nlgcheck_source::tokens::{template_holes, tokenize};
use nlgcheck_stand_in::files;

const CLASSES: [&str; 6] = [
    "java/util/Optional",
    "java/lang/Enum",
    "java/time/DayOfWeek",
    "java/util/Comparator",
    "java/lang/Boolean",
    "java/util/StringJoiner",
];
const SIGNATURES: [&str; 3] = [
    "Ljava/util/Map<Ljava/lang/String;+Ljava/util/List<*>;>.Entry<TK;[I>;",
    "<T:Ljava/lang/Object;U::Ljava/lang/Comparable<-TT;>;>Ljava/lang/Enum<TT;>;Ljava/lang/Iterable<TU;>;",
    "<R:Ljava/lang/Object;>(Ljava/util/function/Function<-TT;+TR;>;[[J)Ljava/util/Optional<TR;>;^TE;",
];
const PIECES: [&str; 16] =
    ["{", "}", "}.", ".{", "@{", "\"", "/*", "/", "$", "$1.", "(%", "<--", "é", "{{", "\\", "99999999999"];

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Target {
    /// Damaged class files
    Guard,
    /// Sound class files around random code
    Decoder,
    /// Damaged generic signatures
    Signatures,
    /// Damaged .nl files
    Parser,
}

pub struct Fuzzer {
    target: Target,
    samples: Vec<Vec<u8>>,
}

impl Fuzzer {
    pub fn new(target: Target) -> Result<Self> {
        let samples = match target {
            Target::Parser => files::with_extension(&files::in_repository("rust/tests/cases"), "nl")
                .iter()
                .map(|path| Ok(std::fs::read(path)?))
                .collect::<Result<_>>(),
            Target::Signatures => Ok(SIGNATURES.map(Vec::from).into()),
            _ => {
                let jdk = Jdk::locate(None)?;
                CLASSES.iter().map(|name| jdk.read(name)?.context("the JDK lacks a class")).collect()
            }
        };
        Ok(Self { target, samples: samples? })
    }

    /// Returns whether the reader accepted the input.
    pub fn try_seed(&self, seed: u64) -> Result<bool> {
        let mut random = Rng::with_seed(seed);
        let sample = &self.samples[random.usize(..self.samples.len())];
        let outcome = catch_unwind(AssertUnwindSafe(|| match self.target {
            Target::Guard => read_class(&damaged(sample, &mut random)),
            Target::Decoder => read_class(&with_random_code(sample, &mut random)),
            Target::Signatures => Ok(is_signature(&String::from_utf8_lossy(&damaged(sample, &mut random)))),
            Target::Parser => read_source(&damaged(sample, &mut random)),
        }));
        outcome
            .unwrap_or_else(|_| Err(anyhow!("it panicked")))
            .with_context(|| format!("{:?} fails on seed {seed}", self.target))
    }
}

fn damaged(sample: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let end = (start + random.usize(..12)).min(bytes.len());
        match random.u8(..8) {
            0 => bytes.truncate(start),
            1 => bytes = [&bytes[..start], &bytes[end..]].concat(),
            2 => bytes = [&bytes[..start], PIECES[random.usize(..PIECES.len())].as_bytes(), &bytes[start..]].concat(),
            3 => bytes[start..end].fill([0, 0xFF][random.usize(..2)]),
            _ => bytes[start..end].iter_mut().take(1).for_each(|byte| *byte = random.u8(..)),
        }
    }
    bytes
}

/// A class with `sample`'s constant pool and one method of random bytes.
fn with_random_code(sample: &[u8], random: &mut Rng) -> Vec<u8> {
    let count = u16::from_be_bytes([sample[8], sample[9]]);
    let (mut offset, mut index, mut first_class, mut code_name) = (10, 1, 0, 0);
    while index < count {
        let length = match sample[offset] {
            1 => 3 + usize::from(u16::from_be_bytes([sample[offset + 1], sample[offset + 2]])),
            5 | 6 => 9,
            7 | 8 | 16 | 19 | 20 => 3,
            15 => 4,
            _ => 5,
        };
        first_class = if sample[offset] == 7 && first_class == 0 { index } else { first_class };
        code_name = if sample[offset..offset + length] == *b"\x01\0\x04Code" { index } else { code_name };
        (offset, index) = (offset + length, index + if length == 9 && sample[offset] != 1 { 2 } else { 1 });
    }
    let mut code: Vec<u8> =
        (0..random.usize(..24)).map(|_| if random.bool() { random.u8(..=201) } else { random.u8(..3) }).collect();
    code.push(177);
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let length = code.len() as u16;
    let handler = [random.u16(..length), random.u16(..=length), random.u16(..length), 0];
    let body = [words(&[8, 8, 0, length]), code, words(&[1]), words(&handler), words(&[0])].concat();
    let opening = words(&[0, first_class, 0, 0, 0, 1, 0, code_name, code_name, 1, code_name, 0, body.len() as u16]);
    [&sample[..offset], &opening, &body, &words(&[0])].concat()
}

fn is_signature(text: &str) -> bool {
    [Generic::parse(text).is_some(), ClassSignature::parse(text).is_some(), MethodSignature::parse(text).is_some()]
        .contains(&true)
}

/// Whatever is decoded must be safe to walk without further checks.
fn read_class(bytes: &[u8]) -> Result<bool> {
    let Ok(class) = Class::parse(bytes, Origin::Folder(Path::new("fuzz").into())) else { return Ok(false) };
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
