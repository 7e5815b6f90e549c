use std::path::Path;

use nlgcheck_analysis::Severity;
use unicode_width::UnicodeWidthStr;

use crate::annotation::Group;
use crate::{Location, Report};

/// Further related places are counted here, and listed in the other formats.
const MAX_RELATED: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct TextStyle<'a> {
    pub colour: bool,
    pub shows_notes: bool,
    /// Put before relative paths, so that an IDE can open them.
    pub root: Option<&'a Path>,
}

/// Users' text with nothing that a terminal would act on.
pub fn printable(text: &str) -> String {
    let is_unsafe = |character: char| {
        character.is_control()
            || matches!(character, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => safe.push_str("    "),
            _ if is_unsafe(character) => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}

impl Report {
    pub fn text(&self, style: TextStyle) -> String {
        let mut out = String::new();
        for group in self.groups().iter().filter(|group| style.shows_notes || group.leader.severity != Severity::Note) {
            let diagnostic = group.leader;
            let lines = diagnostic
                .related
                .iter()
                .map(|note| &note.location)
                .chain([&diagnostic.location])
                .filter_map(|location| location.line);
            let gutter = lines.max().unwrap_or(0).to_string().len().max(2);
            Writer { out: &mut out, style, gutter }.group(group, self.languages.len() > 1);
        }
        out.extend(self.needs().map(|need| format!("need: {}\n", printable(&need))));
        let hint = if !style.shows_notes && self.count(Severity::Note) > 0 { " (shown with --notes)" } else { "" };
        format!("{out}nlgcheck: {}{hint}\n", printable(&self.summary()))
    }
}

struct Writer<'a> {
    out: &'a mut String,
    style: TextStyle<'a>,
    gutter: usize,
}

const BOLD: &str = "1";
const BLUE: &str = "1;34";

impl Writer<'_> {
    fn paint(&self, colour: &str, text: &str) -> String {
        if self.style.colour { format!("\x1b[{colour}m{}\x1b[0m", printable(text)) } else { printable(text) }
    }

    fn line(&mut self, margin: &str, text: &str) {
        let margin = self.paint(BLUE, &format!("{margin:>width$}", width = self.gutter + 2));
        *self.out += &format!("{margin} {text}\n");
    }

    fn group(&mut self, group: &Group, names_language: bool) {
        let diagnostic = group.leader;
        let colour = match diagnostic.severity {
            Severity::Error => "1;31",
            Severity::Warning => "1;33",
            Severity::Note => "1;36",
        };
        let kind = self.paint(colour, &format!("{}[{}]", diagnostic.severity.name(), diagnostic.rule.name));
        *self.out += &format!("{kind}: {}\n", self.paint(BOLD, &diagnostic.message));
        self.snippet("-->", &diagnostic.location, ("^", colour), &diagnostic.label);
        for note in diagnostic.related.iter().take(MAX_RELATED) {
            self.snippet(":::", &note.location, ("-", BLUE), &note.message);
        }
        let more = diagnostic.related.len().saturating_sub(MAX_RELATED);
        let mut footer =
            Vec::from_iter((more > 0).then(|| format!("and {more} more, listed in the JSON and HTML reports")));
        footer.extend(names_language.then(|| format!("in the language {}", diagnostic.language)));
        footer.extend(diagnostic.verdict_on_program());
        let choices = diagnostic.witness.iter().flat_map(|witness| &witness.choices);
        footer.extend(choices.map(|choice| format!("if {} at {}", choice.message, self.address(&choice.location))));
        footer.extend(group.replay.iter().flat_map(|replay| replay.lines()));
        let others = group.others.iter().filter(|other| self.style.shows_notes || other.0.severity != Severity::Note);
        let others: Vec<_> = others
            .map(|&(other, replay)| {
                format!("same cause: {}: {}", self.address(&other.location), Group::briefly(other, replay))
            })
            .collect();
        let unlisted = others.len().saturating_sub(MAX_RELATED);
        footer.extend(others.into_iter().take(MAX_RELATED));
        footer.extend(
            (unlisted > 0).then(|| format!("and {unlisted} more of this cause, listed in the JSON and HTML reports")),
        );
        footer.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        footer.iter().for_each(|text| self.line("=", &printable(text)));
        self.out.push('\n');
    }

    fn address(&self, location: &Location) -> String {
        match self.style.root.filter(|_| location.excerpt.is_some()) {
            Some(root) => root.join(location.to_string()).display().to_string(),
            None => location.to_string(),
        }
    }

    fn snippet(&mut self, arrow: &str, location: &Location, (mark, colour): (&str, &str), label: &str) {
        *self.out += &format!(
            "{:width$}{} {}\n",
            "",
            self.paint(BLUE, arrow),
            printable(&self.address(location)),
            width = self.gutter
        );
        let Some([before, marked, after]) = location.excerpt_parts().map(|parts| parts.map(|part| printable(&part)))
        else {
            return self.line("|", &self.paint(colour, label));
        };
        self.line(&format!("{} |", location.line.unwrap_or(0)), &format!("{before}{marked}{after}"));
        let underline = self.paint(colour, &format!("{} {label}", mark.repeat(marked.width().max(1))));
        self.line("|", &format!("{}{underline}", " ".repeat(before.width())));
    }
}
