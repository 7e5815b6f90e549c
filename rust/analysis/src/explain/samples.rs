//! Text for a regex terminal.

use regex_syntax::hir::{Class, Hir, HirKind};

/// Letters come before digits, so that `\w+` reads as a name.
const PREFERRED: [&str; 3] = ["x1XaA_", "y2YbB_", "z3ZcC_"];
const MAX_LENGTH: usize = 200;

/// A short text that matches `pattern` and for which `is_taken` does not hold; `<pattern>` if we find none.
pub fn sample(pattern: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let texts = regex_syntax::parse(pattern).into_iter().flat_map(|hir| {
        let attempts = [0, 1].into_iter().flat_map(|at_least| PREFERRED.map(|preferred| (at_least, preferred)));
        attempts.filter_map(move |(at_least, preferred)| text(&hir, preferred, at_least))
    });
    texts.into_iter().find(|text| !text.is_empty() && !is_taken(text)).unwrap_or_else(|| format!("<{pattern}>"))
}

fn text(hir: &Hir, preferred: &str, at_least: u32) -> Option<String> {
    let of = |hir| text(hir, preferred, at_least);
    let text = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok()?,
        HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Class(Class::Unicode(class)) => {
            let is_in =
                |character: &char| class.ranges().iter().any(|range| (range.start()..=range.end()).contains(character));
            preferred.chars().chain('!'..='~').find(is_in).or_else(|| Some(class.ranges().first()?.start()))?.into()
        }
        HirKind::Repetition(repetition) => {
            let count = repetition.min.max(at_least).min(repetition.max.unwrap_or(u32::MAX)) as usize;
            of(&repetition.sub).filter(|_| count <= MAX_LENGTH)?.repeat(count)
        }
        HirKind::Capture(capture) => of(&capture.sub)?,
        HirKind::Concat(parts) => parts.iter().map(of).collect::<Option<_>>()?,
        HirKind::Alternation(options) => {
            options.iter().filter_map(of).min_by_key(|text| (text.is_empty(), text.len()))?
        }
    };
    (text.len() <= MAX_LENGTH).then_some(text)
}

#[cfg(test)]
mod tests {
    use super::sample;

    #[test]
    fn samples_are_short_and_readable() {
        for (pattern, expected) in [
            (r"[0-9]+", "1"),
            (r"[a-zA-Z_]\w*", "x"),
            (r"\d+\.\d+(e\d+)?", "1.1"),
            (r#""[^"]*""#, r#""""#),
            (r"[a-z]*", "x"),
            (r"true|false", "true"),
            (r"\p{Lu}{3}", "XXX"),
            (r"a(?=b)", "<a(?=b)>"),
        ] {
            assert_eq!(sample(pattern, |_| false), expected);
        }
    }

    #[test]
    fn a_sample_is_never_a_keyword() {
        assert_eq!(sample("[a-z]+", |text| text == "x"), "y");
    }
}
