use rustc_hash::FxHashMap;

use super::Place;
use crate::OpId;

/// Settles open conditions: first as a script says, then by itself.
pub(super) struct Chooser {
    script: Vec<usize>,
    /// Each pick, and how many options there were.
    made: Vec<(usize, usize)>,
    visits: FxHashMap<(Place, OpId), usize>,
}

impl Chooser {
    pub fn new(script: Vec<usize>) -> Self {
        Self { script, made: Vec::new(), visits: FxHashMap::default() }
    }

    pub fn pick(&mut self, options: usize, at: (Place, OpId)) -> usize {
        if options <= 1 {
            return 0;
        }
        // Taking the options in turn makes loops end.
        let visits = self.visits.entry(at).or_default();
        let pick = self.script.get(self.made.len()).unwrap_or(visits) % options;
        *visits += 1;
        self.made.push((pick, options));
        pick
    }

    /// The scripts that follow this run beyond its own script, and then choose differently once.
    pub fn departures(&self) -> impl Iterator<Item = Vec<usize>> {
        (self.script.len()..self.made.len()).flat_map(move |index| {
            let (taken, options) = self.made[index];
            let others = (0..options).filter(move |&option| option != taken);
            others.map(move |other| self.made[..index].iter().map(|made| made.0).chain([other]).collect())
        })
    }
}
