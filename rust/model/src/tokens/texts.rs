//! Texts for a regex terminal.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::Name;

/// Letters come before digits, so that `\w+` reads as a name.
const PREFERRED: [&str; 5] = ["x1XaA_", "y2YbB_", "z3ZcC_", "0aA", "A_-"];
const MAX_LENGTH: usize = 200;
const MAX_PATTERN_LENGTH: usize = 10_000;
/// A regex with more texts than this counts as having endless ones.
const MAX_TEXTS: usize = 32;
/// Stands for `\1` in a pattern, and the next eight characters for `\2` to `\9`.
const FIRST_BACKREFERENCE: char = '\u{F0001}';

/// A Java regex, as far as we can read it.
pub struct Pattern {
    parsed: Option<Hir>,
    /// `None` for a pattern that has backreferences or lookarounds.
    matcher: Option<regex_lite::Regex>,
}

/// Every text that `pattern` matches, if there are few.
pub fn all_texts(pattern: &str) -> Option<Vec<Name>> {
    let (translated, is_exact) = translate(pattern)?;
    let mut texts = listed(&regex_syntax::parse(&translated).ok().filter(|_| is_exact)?)?;
    texts.sort();
    texts.dedup();
    Some(texts.into_iter().map(Name::from).collect())
}

impl Pattern {
    pub fn new(pattern: &str) -> Self {
        let Some((translated, is_exact)) = translate(pattern) else { return Self { parsed: None, matcher: None } };
        let parsed = regex_syntax::parse(&translated).ok();
        let whole = (is_exact && parsed.is_some()).then(|| format!("^(?:{translated})$"));
        Self { parsed, matcher: whole.and_then(|whole| regex_lite::Regex::new(&whole).ok()) }
    }

    /// Whether it matches, if we can tell. Java's `.` and `$` know more ends of a line than ours.
    pub fn decides(&self, text: &str) -> Option<bool> {
        let is_plain = text.chars().all(|own| own.is_ascii() && !own.is_ascii_control());
        self.matcher.as_ref().filter(|_| is_plain).map(|matcher| matcher.is_match(text))
    }

    /// False also where we cannot tell.
    pub fn matches(&self, text: &str) -> bool {
        self.matcher.as_ref().is_some_and(|matcher| matcher.is_match(text))
    }

    /// The length of the longest start of `text` that matches, as far as that is short.
    pub fn longest_prefix(&self, text: &str) -> Option<usize> {
        let ends = text.char_indices().take(MAX_LENGTH).map(|(start, character)| start + character.len_utf8());
        ends.filter(|&end| self.matches(&text[..end])).last()
    }

    /// Unlike texts that match, the most readable first, and then those that can be made around `hints`.
    pub fn samples(&self, hints: &[Name]) -> Vec<Name> {
        let mut samples = Vec::<String>::new();
        for (at_least, turn) in [(0, 0), (1, 0), (2, 0), (1, 1), (1, 2)] {
            for preferred in PREFERRED {
                let mut sampler = Sampler { preferred, at_least, turn, groups: Vec::new() };
                samples.extend(self.parsed.as_ref().and_then(|hir| sampler.text(hir)).filter(|text| !text.is_empty()));
            }
        }
        let plain = samples.first().cloned().unwrap_or_default();
        for hint in hints {
            let (opening, closing) = plain.split_at(plain.chars().next().map_or(0, char::len_utf8));
            let around = [
                hint.to_string(),
                format!("{hint}{plain}"),
                format!("{plain}{hint}"),
                format!("{opening}{hint}{closing}"),
            ];
            let longer = hint
                .parse::<usize>()
                .ok()
                .filter(|&length| length < MAX_LENGTH)
                .map(|length| opening.repeat(length + 1));
            samples.extend(around.into_iter().chain(longer).filter(|text| !text.is_empty() && self.matches(text)));
        }
        let mut distinct = Vec::<Name>::new();
        for sample in samples {
            if !distinct.iter().any(|known| **known == sample) {
                distinct.push(sample.into());
            }
        }
        distinct
    }
}

/// Java's syntax in that of `regex_syntax`, and whether it matches the same texts.
fn translate(pattern: &str) -> Option<(String, bool)> {
    const CLASSES: [(&str, &str); 9] = [
        (r"\d", "0-9"),
        (r"\w", "a-zA-Z0-9_"),
        (r"\s", r" \t\n\x0B\f\r"),
        (r"\p{Alpha}", "a-zA-Z"),
        (r"\p{Alnum}", "a-zA-Z0-9"),
        (r"\p{Digit}", "0-9"),
        (r"\p{Lower}", "a-z"),
        (r"\p{Upper}", "A-Z"),
        (r"\p{XDigit}", "0-9a-fA-F"),
    ];
    let (mut rest, mut out, mut is_exact, mut in_class) = (pattern, String::new(), true, false);
    (pattern.len() <= MAX_PATTERN_LENGTH).then_some(())?;
    while let Some(first) = rest.chars().next() {
        let second = rest.chars().nth(1).unwrap_or_default();
        let mut length = first.len_utf8();
        if let Some((name, members)) = CLASSES.iter().find(|class| rest.starts_with(class.0)) {
            out += &if in_class { members.to_string() } else { format!("[{members}]") };
            length = name.len();
            // Spelt out, the class's last member would start a range.
            is_exact &= !in_class || !rest[length..].starts_with('-') || rest[length..].starts_with("-]");
            is_exact &= !in_class || !out.ends_with(&format!("-{members}")) || out.ends_with(&format!("[-{members}"));
        } else if let Some(quoted) = rest.strip_prefix(r"\Q") {
            let text = quoted.split(r"\E").next().unwrap_or(quoted);
            out += &regex_syntax::escape(text);
            length = rest.len().min(text.len() + 4);
        } else if let Some(opening) = ["(?=", "(?!", "(?<=", "(?<!"].iter().find(|opening| rest.starts_with(**opening))
        {
            // A lookaround takes no text, so a sample leaves it out.
            (is_exact, length) = (false, opening.len());
            out += "(?P<around";
            out += &format!("{}>", out.len());
        } else if first == '\\' && ('1'..='9').contains(&second) {
            out.extend(char::from_u32(FIRST_BACKREFERENCE as u32 + (second as u32 - '1' as u32)));
            (is_exact, length) = (false, 2);
        } else if !in_class && matches!(first, '*' | '+' | '?' | '}') && second == '+' {
            // A possessive quantifier gives nothing back, so it matches less than the greedy one.
            out.push(first);
            (is_exact, length) = (false, 2);
        } else if first == '\\' && matches!(second, '<' | '>') {
            out.push(second);
            length = 2;
        } else {
            length += if first == '\\' && rest.len() > 1 { second.len_utf8() } else { 0 };
            is_exact &= !differs_in_rust(rest, in_class);
            in_class = first == '[' || in_class && first != ']';
            out += &rest[..length];
        }
        rest = &rest[length..];
    }
    Some((out, is_exact))
}

/// Whether the pattern goes on with something that means one thing to Java and perhaps another to `regex_syntax`.
fn differs_in_rust(rest: &str, in_class: bool) -> bool {
    let starts_with_any = |openings: &[&str]| openings.iter().any(|opening| rest.starts_with(opening));
    let is_unshared_escape = rest
        .strip_prefix('\\')
        .is_some_and(|escaped| escaped.starts_with(|own: char| own.is_alphanumeric() && !"tnrfDWS".contains(own)));
    let is_special =
        if in_class { starts_with_any(&["[", "&&", "--", "~~"]) } else { starts_with_any(&["[]", "[^]", "^", "$"]) };
    let is_flag = !in_class && rest.starts_with("(?") && !rest.starts_with("(?:");
    let is_repeated_again = !in_class
        && rest.starts_with(['*', '+', '?', '}'])
        && (rest[1..].starts_with("??") || rest[1..].trim_start_matches('?').starts_with(['*', '+', '{']));
    let is_loose_count =
        !in_class && rest.starts_with('{') && rest.split('}').next().is_some_and(|count| count.contains(' '));
    is_unshared_escape || is_special || is_flag || is_repeated_again || is_loose_count
}

fn listed(hir: &Hir) -> Option<Vec<String>> {
    let followed_by = |heads: Vec<String>, tails: &[String]| {
        let joined = heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}")));
        Some(joined.collect::<Vec<_>>())
            .filter(|texts| texts.len() <= MAX_TEXTS && texts.iter().all(|text| text.len() <= MAX_LENGTH))
    };
    let texts = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => vec![String::new()],
        HirKind::Literal(literal) => vec![String::from_utf8(literal.0.to_vec()).ok()?],
        HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Class(Class::Unicode(class)) => class
            .ranges()
            .iter()
            .flat_map(|range| range.start()..=range.end())
            .take(MAX_TEXTS + 1)
            .map(String::from)
            .collect(),
        HirKind::Capture(capture) => listed(&capture.sub)?,
        HirKind::Concat(parts) => {
            parts.iter().try_fold(vec![String::new()], |heads, part| followed_by(heads, &listed(part)?))?
        }
        HirKind::Alternation(options) => options.iter().map(listed).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Repetition(repetition) => {
            let (once, most) = (listed(&repetition.sub)?, repetition.max.filter(|&most| most as usize <= MAX_TEXTS)?);
            let repeated = |count| (0..count).try_fold(vec![String::new()], |heads, _| followed_by(heads, &once));
            (repetition.min..=most).map(repeated).collect::<Option<Vec<_>>>()?.concat()
        }
    };
    (texts.len() <= MAX_TEXTS).then_some(texts)
}

struct Sampler {
    preferred: &'static str,
    /// How often to repeat what may be left out.
    at_least: u32,
    /// Which alternative to take, counting from the shortest.
    turn: usize,
    groups: Vec<(u32, String)>,
}

impl Sampler {
    fn text(&mut self, hir: &Hir) -> Option<String> {
        let text = match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => String::new(),
            HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().map(|own| self.expand(own)).collect(),
            HirKind::Class(Class::Bytes(_)) => return None,
            HirKind::Class(Class::Unicode(class)) => {
                let is_in = |own: &char| class.ranges().iter().any(|range| (range.start()..=range.end()).contains(own));
                self.preferred
                    .chars()
                    .chain('!'..='~')
                    .find(is_in)
                    .or_else(|| Some(class.ranges().first()?.start()))?
                    .into()
            }
            HirKind::Repetition(repetition) => {
                let count = repetition.min.max(self.at_least).min(repetition.max.unwrap_or(u32::MAX)) as usize;
                self.text(&repetition.sub).filter(|_| count <= MAX_LENGTH)?.repeat(count)
            }
            HirKind::Capture(capture) if capture.name.as_ref().is_some_and(|name| name.starts_with("around")) => {
                String::new()
            }
            HirKind::Capture(capture) => {
                let text = self.text(&capture.sub)?;
                self.groups.push((capture.index, text.clone()));
                text
            }
            HirKind::Concat(parts) => parts.iter().map(|part| self.text(part)).collect::<Option<_>>()?,
            HirKind::Alternation(options) => {
                let mut texts: Vec<_> = options.iter().filter_map(|option| self.text(option)).collect();
                texts.sort_by_key(|text| (text.is_empty(), text.len()));
                texts.get(self.turn.checked_rem(texts.len())?)?.clone()
            }
        };
        (text.len() <= MAX_LENGTH).then_some(text)
    }

    fn expand(&self, character: char) -> String {
        let group = (character as u32).wrapping_sub(FIRST_BACKREFERENCE as u32).wrapping_add(1);
        self.groups.iter().rfind(|known| known.0 == group).map_or_else(|| character.into(), |known| known.1.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_sample_is_short_and_readable() {
        for (pattern, expected) in [
            (r"[0-9]+", "1"),
            (r"[a-zA-Z_]\w*", "x"),
            (r"\d+\.\d+(e\d+)?", "1.1"),
            (r#""[^"]*""#, r#""""#),
            (r"[a-z]*", "x"),
            (r"true|false", "true"),
            (r"\p{Lu}{3}", "XXX"),
            (r"(?!if)\p{Alpha}+(?=b)", "x"),
            (r#"(['"])(.*?)\1"#, r#""""#),
            (r"\Q*+\E\<", "*+<"),
        ] {
            assert_eq!(&*Pattern::new(pattern).samples(&[])[0], expected);
        }
    }

    #[test]
    fn hints_give_samples_only_where_they_match() {
        let samples = Pattern::new("'[a-z]*'").samples(&["pi".into(), "9".into()]);
        assert!(samples.contains(&"'pi'".into()) && !samples.iter().any(|sample| sample.contains('9')));
    }

    #[test]
    fn only_a_small_regex_has_its_texts_listed() {
        assert_eq!(all_texts("[-+]|<=?").unwrap(), ["+", "-", "<", "<="].map(Name::from));
        for endless in ["a+", r"\w", r"(a)\1", "(((a{30}){30}){30}){30}", "[ab]{30}"] {
            assert_eq!(all_texts(endless), None, "{endless}");
        }
    }
}
