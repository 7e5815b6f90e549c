//! From places in the model to files, lines and columns.

use std::cell::OnceCell;
use std::path::Path;

use nlgcheck_analysis::{Anchor, Finding, Remark, Rename};
use nlgcheck_model::{ActionId, CodePoint, Language};
use nlgcheck_report::{Diagnostic, Fix, Location, Note, Program};
use nlgcheck_source::{ActionSource, Place, Sources};

use crate::Inputs;

pub(crate) struct Locator<'a> {
    inputs: &'a Inputs,
    sources: &'a Sources,
    language: &'a Language,
    /// By action. Finding its source means comparing it with each variant.
    actions: Vec<OnceCell<Option<Box<ActionSource<'a>>>>>,
}

impl<'a> Locator<'a> {
    pub fn new(inputs: &'a Inputs, sources: &'a Sources, language: &'a Language) -> Self {
        Self { inputs, sources, language, actions: language.actions.iter().map(|_| OnceCell::new()).collect() }
    }

    pub fn diagnostic(&self, finding: Finding) -> Diagnostic {
        let primary = self.note(&finding.primary);
        let own_helper = self.helper_note(&finding.primary.anchor);
        let program = |witness: nlgcheck_analysis::Witness| Program {
            choices: witness.choices.iter().map(|choice| self.note(choice)).collect(),
            program: witness.program,
            confirmed: witness.confirmed,
            tree: witness.tree,
        };
        Diagnostic {
            rule: finding.rule,
            severity: finding.rule.severity,
            language: self.language.name.to_string(),
            role: finding.role.as_deref().map(String::from),
            module: finding.primary.anchor.module(self.language).to_string(),
            attribute: finding.attribute.as_deref().map(String::from),
            message: finding.message,
            location: primary.location,
            label: primary.message,
            related: own_helper.into_iter().chain(self.notes(&finding.related)).collect(),
            help: finding.help,
            witness: finding.witness.map(program),
            subject: finding.subject,
            fingerprint: String::new(),
        }
    }

    /// Only if the access, as the source has it, ends in the old name.
    pub fn fix(&self, rename: &Rename) -> Option<Fix> {
        let Anchor::Site(action, site) = rename.at else { return None };
        let (Place { text, span }, location) = (self.place(&rename.at)?, self.location(&rename.at));
        let written =
            text.content.get(span.clone()).filter(|_| self.language.actions[action].sites[site].helper.is_none())?;
        let name_end = span.start + written.trim_end_matches(['"', ')']).len();
        let start = name_end
            .checked_sub(rename.from.len())
            .filter(|&start| text.content.get(start..name_end) == Some(&rename.from))?;
        let (line, column) = text.line_and_column(start);
        let end_column = Some(column + rename.from.chars().count());
        Some(Fix {
            location: Location { line: Some(line), column: Some(column), end_column, ..location },
            replacement: rename.to.to_string(),
        })
    }

    pub fn is_ignored(&self, finding: &Finding) -> bool {
        self.place(&finding.primary.anchor)
            .is_some_and(|place| place.text.ignores(place.text.line_and_column(place.span.start).0, finding.rule.name))
    }

    pub fn location(&self, anchor: &Anchor) -> Location {
        if let Some(place) = self.place(anchor) {
            return self.location_of(place);
        }
        match anchor {
            Anchor::Site(action, site) | Anchor::Condition(action, site) => {
                java_location(&self.language.actions[*action].sites[*site].at)
            }
            Anchor::Action(action) => generated_java(&self.language.actions[*action].class),
            _ => generated_java(anchor.module(self.language)),
        }
    }

    pub fn location_of(&self, Place { text, span }: Place) -> Location {
        let ((line, column), (end_line, end_column)) =
            (text.line_and_column(span.start), text.line_and_column(span.end));
        let (end_column, excerpt) = ((end_line == line).then_some(end_column), text.line(line).map(String::from));
        Location { file: self.shown(&text.path), line: Some(line), column: Some(column), end_column, excerpt }
    }

    fn action(&self, action: ActionId) -> Option<&ActionSource<'a>> {
        let find = || self.sources.action(&self.language.actions[action]).map(Box::new);
        self.actions[action.index()].get_or_init(find).as_deref()
    }

    fn place(&self, anchor: &Anchor) -> Option<Place<'a>> {
        let (sources, language) = (self.sources, self.language);
        Some(match anchor.as_written(language) {
            Anchor::Site(action, site) => self.action(action)?.site(site),
            Anchor::Action(action) => self.action(action)?.header(),
            Anchor::Condition(action, site) => {
                let action = self.action(action)?;
                action.condition_of(site).unwrap_or_else(|| action.site(site))
            }
            Anchor::Production(production) => {
                let (text, written) = sources.production(&language.grammar.productions[production])?;
                Place { text, span: written.span.clone() }
            }
            Anchor::Child(production, child) => {
                let (text, written) = sources.production(&language.grammar.productions[production])?;
                Place {
                    text,
                    span: written.symbols.iter().filter(|symbol| symbol.takes_a_position()).nth(child)?.span.clone(),
                }
            }
            Anchor::Unit(ref name) => {
                sources.units(name).next().map(|(text, unit)| Place { text, span: unit.name_span.clone() })?
            }
        })
    }

    fn note(&self, remark: &Remark) -> Note {
        let module = remark.anchor.module(self.language);
        let origin = self.language.jars.get(module).map(|jar| format!(" (module `{module}` in {jar})"));
        Note {
            message: format!("{}{}", remark.text, origin.unwrap_or_default()),
            location: self.location(&remark.anchor),
        }
    }

    /// Code that is inlined in several ways has several anchors, which the user sees as one place.
    fn notes(&self, remarks: &[Remark]) -> Vec<Note> {
        let mut distinct = Vec::new();
        for remark in remarks {
            let notes = [Some(self.note(remark)), self.helper_note(&remark.anchor)];
            if !distinct.contains(&notes) {
                distinct.push(notes);
            }
        }
        distinct.into_iter().flatten().flatten().collect()
    }

    fn helper_note(&self, anchor: &Anchor) -> Option<Note> {
        let Anchor::Site(action, site) = *anchor else { return None };
        let (_, point) = self.language.actions[action].sites[site].helper.as_deref()?;
        let mut location = java_location(point);
        if let Some(text) = self.sources.java_file(&point.file) {
            location.file = self.shown(&text.path);
            location.excerpt = location.line.and_then(|line| text.line(line)).map(String::from);
        }
        Some(Note { message: format!("the access is here, in `{}`", point.method), location })
    }

    fn shown(&self, path: &Path) -> String {
        let relative = self.inputs.project_dir.as_ref().and_then(|root| path.strip_prefix(root).ok());
        relative.unwrap_or(path).display().to_string()
    }
}

/// The file in which a class would be, if we know no more of it.
pub(crate) fn generated_java(class: &str) -> Location {
    Location { file: format!("{}.java", class.replace('.', "/")), ..Location::default() }
}

fn java_location(point: &CodePoint) -> Location {
    Location {
        file: point.file.to_string(),
        line: (point.line != 0).then_some(point.line as usize),
        ..Location::default()
    }
}
