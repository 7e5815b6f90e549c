//! The table of a mutation run.

use nlgcheck_analysis::Severity;
use nlgcheck_analysis::mutation::{Fate, Mutant};

use crate::{Location, printable};

pub struct Row {
    pub language: String,
    /// Each mutant, with its attribute and its place.
    pub mutants: Vec<(Mutant, String, Location)>,
}

const FATES: [(Fate, &str); 7] = [
    (Fate::NeverRead, "never read"),
    (Fate::RedundantCopy, "redundant copy"),
    (Fate::OtherValue, "other value"),
    (Fate::DeadCode, "dead code"),
    (Fate::NotSampled, "not sampled"),
    (Fate::Caught, "caught"),
    (Fate::Fails, "missed"),
];

fn is_error(mutant: &Mutant) -> bool {
    mutant.severity() == Some(Severity::Error)
}

fn cells(name: &str, mutants: &[&Mutant]) -> Vec<String> {
    let count = |accepts: &dyn Fn(&Mutant) -> bool| mutants.iter().filter(|mutant| accepts(mutant)).count();
    let share = |part: usize, whole: usize| {
        (100 * part).checked_div(whole).map_or_else(|| "-".into(), |percent| format!("{part} ({percent}%)"))
    };
    let failing = count(&|mutant| mutant.fate == Fate::Fails);
    let mut cells = vec![
        printable(name),
        mutants.len().to_string(),
        share(count(&|mutant| mutant.flagged_by.is_some()), mutants.len()),
        count(&is_error).to_string(),
        failing.to_string(),
        share(count(&|mutant| mutant.fate == Fate::Fails && is_error(mutant)), failing),
    ];
    cells.extend(FATES.map(|(fate, _)| count(&|mutant| mutant.fate == fate && !is_error(mutant)).to_string()));
    cells
}

pub fn table(rows: &[Row]) -> String {
    let heads = ["language", "mutants", "flagged", "errors", "fail when run", "of those, errors"]
        .into_iter()
        .chain(FATES.map(|fate| fate.1));
    let mut lines = vec![heads.map(String::from).collect::<Vec<_>>()];
    let mutants = |rows: &'_ [Row], name: &str| {
        cells(name, &rows.iter().flat_map(|row| &row.mutants).map(|entry| &entry.0).collect::<Vec<_>>())
    };
    lines.extend(rows.chunks(1).map(|row| mutants(row, &row[0].language)));
    lines.extend((rows.len() > 1).then(|| mutants(rows, "total")));

    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let mut out = String::new();
    for line in &lines {
        let cell = |(column, text): (usize, &String)| {
            if column == 0 { format!("{text:<0$}", width(0)) } else { format!("{text:>0$}", width(column)) }
        };
        out += &(line.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ") + "\n");
    }
    out += "\nFlagged: a new finding of any severity. The last seven columns account for the mutants with no new error, by running them.\n";
    for (mutant, attribute, location) in rows.iter().flat_map(|row| &row.mutants).filter(|entry| !is_error(&entry.0)) {
        let fate = FATES.iter().find(|fate| fate.0 == mutant.fate).map_or("", |fate| fate.1);
        let (access, rule) =
            (if mutant.is_write { "write" } else { "read" }, mutant.flagged_by.map_or("not flagged", |rule| rule.name));
        out += &(printable(&format!("{location}: {access} of `{attribute}`: {fate}; {rule}")) + "\n");
    }
    out
}
