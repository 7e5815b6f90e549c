use std::path::Path;

use nlgcheck_analysis::rules;
use serde_json::{Value, json};

use crate::{Annotation, Diagnostic, Fix, Location, Report};

type FileOf<'a> = &'a dyn Fn(&Location) -> String;

impl Report {
    /// SARIF 2.1.0.
    pub fn sarif(&self) -> String {
        self.sarif_with(&|location| location.file.clone())
    }

    /// SARIF in which the paths that are relative to `project`, or absolute, are relative to `root` where they can be.
    pub fn sarif_below(&self, root: &Path, project: &Path) -> String {
        self.sarif_with(&|location| {
            let file = location.path_from(Some(project));
            file.strip_prefix(root).unwrap_or(&file).display().to_string()
        })
    }

    fn sarif_with(&self, file_of: FileOf) -> String {
        let rules = rules::ALL.map(|rule| {
            let help = with_doubled_braces(rule.explanation.trim());
            json!({
                "id": rule.name,
                "shortDescription": { "text": with_doubled_braces(rule.summary) },
                "help": { "text": help, "markdown": help },
                "defaultConfiguration": { "level": rule.severity.name() },
            })
        });
        crate::pretty(&json!({
            "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": { "driver": { "name": "nlgcheck", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
                "columnKind": "unicodeCodePoints",
                "results": self.diagnostics.iter().map(|diagnostic| result(diagnostic, self.annotation(diagnostic), file_of)).collect::<Vec<_>>(),
            }],
        }))
    }
}

fn result(diagnostic: &Diagnostic, annotation: Option<&Annotation>, file_of: FileOf) -> Value {
    let choices = diagnostic.witness.iter().flat_map(|witness| &witness.choices);
    let related = diagnostic.related.iter().chain(choices).enumerate();
    let related = related.map(|(id, note)| json!({ "id": id, "physicalLocation": physical(&note.location, file_of), "message": message(&note.message) }));
    let lines = [diagnostic.message.clone()]
        .into_iter()
        .chain(diagnostic.verdict_on_program())
        .chain(
            diagnostic
                .witness
                .iter()
                .flat_map(|witness| &witness.choices)
                .map(|choice| format!("if {}", choice.message)),
        )
        .chain(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let mut result = json!({
        "ruleId": diagnostic.rule.name,
        "ruleIndex": rules::ALL.iter().position(|rule| rule.name == diagnostic.rule.name),
        "level": diagnostic.severity.name(),
        "message": message(&lines.collect::<Vec<_>>().join("\n")),
        "locations": [{ "physicalLocation": physical(&diagnostic.location, file_of), "message": message(&diagnostic.label) }],
        "relatedLocations": related.collect::<Vec<_>>(),
        "partialFingerprints": { "nlgcheck/v1": diagnostic.fingerprint },
        "properties": { "language": diagnostic.language, "module": diagnostic.module, "role": diagnostic.role, "attribute": diagnostic.attribute },
    });
    if let Some(annotation) = annotation {
        result["properties"]["group"] = annotation.group.clone().into();
        if let Some(own) = &annotation.fix {
            result["fixes"] = json!([fix(own, file_of)]);
        }
    }
    result
}

fn fix(fix: &Fix, file_of: FileOf) -> Value {
    let mut place = physical(&fix.location, file_of);
    let replacement =
        json!({ "deletedRegion": place["region"].take(), "insertedContent": { "text": fix.replacement } });
    json!({
        "description": message(&format!("rename to `{}`", fix.replacement)),
        "artifactChanges": [{ "artifactLocation": place["artifactLocation"], "replacements": [replacement] }],
    })
}

/// In SARIF's texts, braces are placeholders unless they are doubled.
fn with_doubled_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// In a message, `[text](target)` is a link.
fn message(text: &str) -> Value {
    let text = with_doubled_braces(text);
    json!({ "text": if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text } })
}

fn physical(location: &Location, file_of: FileOf) -> Value {
    let mut physical = json!({ "artifactLocation": { "uri": uri(&file_of(location)) } });
    for (name, number) in
        [("startLine", location.line), ("startColumn", location.column), ("endColumn", location.end_column)]
    {
        if let Some(number) = number {
            physical["region"][name] = number.into();
        }
    }
    physical
}

fn uri(file: &str) -> String {
    let is_absolute = Path::new(file).is_absolute();
    let encode = |byte: u8| match byte {
        b'\\' if cfg!(windows) => "/".into(),
        b':' if is_absolute => ":".into(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~$".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let path: String = file.bytes().map(encode).collect();
    if is_absolute { format!("file:///{}", path.trim_start_matches('/')) } else { path }
}
