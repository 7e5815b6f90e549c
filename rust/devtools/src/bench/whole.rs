//! The whole languages and their mutants, in CPU time against the start of a JVM.

use std::path::Path;

use anyhow::Result;
use nlgcheck_stand_in::files;
use nlgcheck_stand_in::workshop::Workshop;

use super::measure::medians;
use super::{command, judge};
use crate::languages::{self, WholeLanguage};

struct Cost {
    name: String,
    starts: f64,
    megabytes: f64,
}

pub fn measure(workshop: &mut Workshop, folder: &Path) -> Result<()> {
    let correct = languages::all()?;
    let costs = costs_of(&correct, workshop, folder, 11)?;
    costs.iter().for_each(|cost| println!("{}: {:.2} JVM starts, {:.0} MB", cost.name, cost.starts, cost.megabytes));
    let (median, worst) = (costs[costs.len() / 2].starts, costs[costs.len() - 1].starts);
    judge("median", median, "at most 1", median <= 1.0);
    judge("worst", worst, "at most 3", worst <= 3.0);
    let megabytes = costs.iter().map(|cost| cost.megabytes).fold(0.0, f64::max);
    judge("most megabytes", megabytes, "at most 64", megabytes <= 64.0);

    let mutants = correct.iter().map(WholeLanguage::mutants).collect::<Result<Vec<_>>>()?.concat();
    let costs = costs_of(&mutants, workshop, folder, 3)?;
    let worst = &costs[costs.len() - 1];
    println!("{} mutants: a median of {:.2} JVM starts", costs.len(), costs[costs.len() / 2].starts);
    judge(&format!("worst ({})", worst.name), worst.starts, "at most 10", worst.starts <= 10.0);
    Ok(())
}

/// Cheapest first.
fn costs_of(all: &[WholeLanguage], workshop: &mut Workshop, folder: &Path, rounds: usize) -> Result<Vec<Cost>> {
    let inputs = all.iter().map(|language| language.queue(workshop, folder)).collect::<Result<Vec<_>>>()?;
    workshop.finish(None)?;
    let mut costs = Vec::new();
    for (language, inputs) in all.iter().zip(inputs) {
        let mut check = command(files::in_repository("target/release/nlgcheck"), ["check", "--ignore-failures"]);
        check.args(languages::arguments(&inputs)?);
        let [java, own] = medians([command("java", ["-version"]), check], 1, rounds)?;
        let starts = own.cpu_milliseconds / java.cpu_milliseconds;
        costs.push(Cost { name: language.name.clone(), starts, megabytes: own.megabytes });
    }
    costs.sort_by(|one, other| one.starts.total_cmp(&other.starts));
    Ok(costs)
}
