//! The JDK's pure functions of strings, characters and numbers. A test compares each with the JVM on random inputs.

use nlgcheck_model::Constant;
use nlgcheck_model::tokens::Pattern;

/// Takes the receiver and the arguments.
pub type Function = fn(&[Constant]) -> Result<Constant, NoValue>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoValue {
    Throws,
    /// Java and Rust may not agree on this input.
    Unknown,
}

pub fn named(name: &str) -> Option<Function> {
    Some(match name {
        "length" => |own| Ok(Constant::Int(units(own)?.len() as i32)),
        "is_empty" => |own| flag(text(own, 0)?.is_empty()),
        "is_blank" => |own| flag(ascii(own, 0)?.trim().is_empty()),
        "hash" => |own| Ok(Constant::Int(hash(text(own, 0)?))),
        "char_at" => |own| units(own)?.get(index(own, 1)?).copied().map(Constant::Char).ok_or(NoValue::Throws),
        "contains" => |own| flag(text(own, 0)?.contains(text(own, 1)?)),
        "starts_with" => |own| flag(text(own, 0)?.starts_with(text(own, 1)?)),
        "ends_with" => |own| flag(text(own, 0)?.ends_with(text(own, 1)?)),
        "equals_ignoring_case" => |own| flag(ascii(own, 0)?.eq_ignore_ascii_case(ascii(own, 1)?)),
        "index_of" => |own| position(own, |whole, wanted| whole.find(wanted)),
        "last_index_of" => |own| position(own, |whole, wanted| whole.rfind(wanted)),
        "substring" => substring,
        "trim" => |own| string(text(own, 0)?.trim_matches(|character| character <= ' ')),
        "strip" => |own| string(ascii(own, 0)?.trim()),
        "lower_case" => |own| string(ascii(own, 0)?.to_ascii_lowercase()),
        "upper_case" => |own| string(ascii(own, 0)?.to_ascii_uppercase()),
        "concat" => |own| string([text(own, 0)?, text(own, 1)?].concat()),
        "replace" => replace,
        "intern" => |own| Ok(Constant::String(text(own, 0)?.into())),
        "same_text" => |own| text(own, 0).map(|_| own[0].clone()),
        "printed" => |own| string(printed(&own[0])?),
        "matches" => matches,
        "is_digit" => |own| flag(character(own)?.is_ascii_digit()),
        "is_letter" => |own| flag(character(own)?.is_ascii_alphabetic()),
        "is_letter_or_digit" => |own| flag(character(own)?.is_ascii_alphanumeric()),
        "is_upper_case" => |own| flag(character(own)?.is_ascii_uppercase()),
        "is_lower_case" => |own| flag(character(own)?.is_ascii_lowercase()),
        "is_whitespace" => |own| flag(character(own)?.is_whitespace()),
        "parse_int" => |own| ascii(own, 0)?.parse().map(Constant::Int).map_err(|_| NoValue::Throws),
        "parse_boolean" => |own| flag(ascii(own, 0)?.eq_ignore_ascii_case("true")),
        "int_max" => |own| Ok(Constant::Int(number(own, 0)?.max(number(own, 1)?))),
        "int_min" => |own| Ok(Constant::Int(number(own, 0)?.min(number(own, 1)?))),
        "int_abs" => |own| Ok(Constant::Int(number(own, 0)?.wrapping_abs())),
        "int_compare" => |own| Ok(Constant::Int(number(own, 0)?.cmp(&number(own, 1)?) as i32)),
        _ => return None,
    })
}

fn text(operands: &[Constant], index: usize) -> Result<&str, NoValue> {
    operands[index].as_text().map(|text| &**text).ok_or(NoValue::Unknown)
}

/// The control characters from FS to US are white space only to Java.
fn is_plain(character: char) -> bool {
    character.is_ascii() && !('\u{1c}'..='\u{1f}').contains(&character)
}

fn ascii(operands: &[Constant], index: usize) -> Result<&str, NoValue> {
    text(operands, index).and_then(|text| if text.chars().all(is_plain) { Ok(text) } else { Err(NoValue::Unknown) })
}

fn units(operands: &[Constant]) -> Result<Vec<u16>, NoValue> {
    Ok(text(operands, 0)?.encode_utf16().collect())
}

pub fn number(operands: &[Constant], index: usize) -> Result<i32, NoValue> {
    operands[index].as_int().ok_or(NoValue::Unknown)
}

fn index(operands: &[Constant], index: usize) -> Result<usize, NoValue> {
    number(operands, index)?.try_into().map_err(|_| NoValue::Throws)
}

fn character(operands: &[Constant]) -> Result<char, NoValue> {
    char::from_u32(number(operands, 0)? as u32).filter(|&own| is_plain(own)).ok_or(NoValue::Unknown)
}

fn string(text: impl AsRef<str>) -> Result<Constant, NoValue> {
    Ok(Constant::Text(text.as_ref().into()))
}

fn flag(holds: bool) -> Result<Constant, NoValue> {
    Ok(Constant::Bool(holds))
}

/// As `String.valueOf` gives it.
pub fn printed(constant: &Constant) -> Result<String, NoValue> {
    match constant {
        Constant::Char(unit) => char::from_u32((*unit).into()).map(String::from),
        Constant::Null | Constant::Bool(_) | Constant::Int(_) => Some(constant.to_string()),
        other => other.as_text().map(ToString::to_string),
    }
    .ok_or(NoValue::Unknown)
}

pub fn hash(text: &str) -> i32 {
    text.encode_utf16().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// A text, or a character by its number.
fn needle(operands: &[Constant], index: usize) -> Result<String, NoValue> {
    match operands[index].as_int() {
        Some(unit) => char::from_u32(unit as u32).map(String::from).ok_or(NoValue::Unknown),
        None => text(operands, index).map(String::from),
    }
}

fn position(own: &[Constant], find: fn(&str, &str) -> Option<usize>) -> Result<Constant, NoValue> {
    let whole = text(own, 0)?;
    Ok(Constant::Int(find(whole, &needle(own, 1)?).map_or(-1, |offset| whole[..offset].encode_utf16().count() as i32)))
}

fn substring(own: &[Constant]) -> Result<Constant, NoValue> {
    let units = units(own)?;
    let end = if own.len() > 2 { index(own, 2)? } else { units.len() };
    string(String::from_utf16(units.get(index(own, 1)?..end).ok_or(NoValue::Throws)?).map_err(|_| NoValue::Unknown)?)
}

fn replace(own: &[Constant]) -> Result<Constant, NoValue> {
    // Java also finds the empty text between the halves of a surrogate pair.
    let old = Some(needle(own, 1)?).filter(|old| !old.is_empty()).ok_or(NoValue::Unknown)?;
    string(text(own, 0)?.replace(&old, &needle(own, 2)?))
}

fn matches(own: &[Constant]) -> Result<Constant, NoValue> {
    Pattern::new(text(own, 1)?).decides(text(own, 0)?).map(Constant::Bool).ok_or(NoValue::Unknown)
}
