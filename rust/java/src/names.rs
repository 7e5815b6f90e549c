//! Between the JVM's class names and the model's.

use std::hash::{BuildHasher, Hash};

use nlgcheck_jvm::{JavaType, Member};
use nlgcheck_model::{Name, simple_name};
use rustc_hash::FxBuildHasher;

/// Descriptor letter, keyword and wrapper class.
const PRIMITIVES: [(u8, &str, &str); 8] = [
    (b'Z', "boolean", "java/lang/Boolean"),
    (b'B', "byte", "java/lang/Byte"),
    (b'C', "char", "java/lang/Character"),
    (b'S', "short", "java/lang/Short"),
    (b'I', "int", "java/lang/Integer"),
    (b'J', "long", "java/lang/Long"),
    (b'F', "float", "java/lang/Float"),
    (b'D', "double", "java/lang/Double"),
];

pub fn source_name(class: &str) -> Name {
    let element = class.trim_start_matches('[');
    let dimensions = class.len() - element.len();
    if dimensions == 0 {
        return class.replace('/', ".").into();
    }
    let element = match JavaType::parse(element) {
        Ok(JavaType::Reference(name)) => name.replace('/', "."),
        Ok(JavaType::Primitive(letter)) => primitive(letter).1.into(),
        Err(_) => element.into(),
    };
    (element + &"[]".repeat(dimensions)).into()
}

pub fn internal_name(class: &str) -> Name {
    class.replace('.', "/").into()
}

/// Of a field that is named `pkg.Class.field`.
pub fn declaring_class(field: &str) -> Name {
    internal_name(field.rsplit_once('.').map_or("", |parts| parts.0))
}

fn primitive(letter: u8) -> (u8, &'static str, &'static str) {
    PRIMITIVES.into_iter().find(|primitive| primitive.0 == letter).unwrap_or(PRIMITIVES[4])
}

pub fn wrapper_of(letter: u8) -> &'static str {
    primitive(letter).2
}

/// The descriptor letter and keyword of the primitive that `class` wraps.
pub fn wrapped_by(class: &str) -> Option<(u8, &'static str)> {
    PRIMITIVES.into_iter().find(|primitive| primitive.2 == class).map(|primitive| (primitive.0, primitive.1))
}

/// The name that a call has in Java source.
pub fn written_name(class: &str, method: &Name) -> Name {
    if &**method == "<init>" { class.rsplit(['/', '$']).next().unwrap_or(class).into() } else { method.clone() }
}

/// As a message names the method: "`List.sort`".
pub fn title(method: &Member) -> String {
    format!("`{}.{}`", simple_name(&source_name(&method.owner)), written_name(&method.owner, &method.name))
}

/// A number that stands for `value`, and is the same in every run.
pub fn fingerprint(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
