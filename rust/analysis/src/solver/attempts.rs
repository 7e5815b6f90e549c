//! The solver starts cheaply. It solves again with less if that costs too much, and with more if a fault may be made up.

use anyhow::Result;
use nlgcheck_model::Watch;

use super::limits::{ATTEMPTS, Budget, Caps, FOR_A_PROOF, FOR_A_QUICK_PROOF, MORE_VISITS};
use super::{Evidence, Fault, Observations, Solver, Suspects};
use crate::prepare::Prepared;
use crate::prepare::distinctions::Remembered;

pub type Solved<'a> = (Solver<'a>, Evidence);

pub enum Proof {
    Found(Observations),
    MetFault,
    TooCostly,
}

/// What an attempt is to solve.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub prepared: &'a Prepared<'a>,
    pub remembered: Remembered,
    pub watch: &'a Watch,
}

impl Problem<'_> {
    pub fn remembering(self, remembered: Remembered) -> Self {
        Self { remembered, ..self }
    }
}

impl<'a> Solver<'a> {
    fn problem(&self) -> Problem<'a> {
        Problem { prepared: self.prepared, remembered: self.distinctions.remembered, watch: self.watch }
    }

    /// `None` if even the roughest attempt runs out of its budget.
    pub fn solve(problem: Problem<'a>) -> Result<Option<Solved<'a>>> {
        for caps in ATTEMPTS {
            if let Some(solved) = Self::attempt(problem, caps, usize::MAX)? {
                return Self::sharpened(solved).map(Some);
            }
        }
        Ok(None)
    }

    /// `None` if it takes more than a few times what a language without tests would, and `more_work` besides.
    /// It also gives up once it has met all the `suspects`, since it can then remove none.
    pub fn solve_if_cheap(
        problem: Problem<'a>,
        suspects: Option<Suspects>,
        more_work: usize,
    ) -> Result<Option<Solved<'a>>> {
        let budget = Budget::of(problem.prepared);
        let budget = Budget { work: budget.work.min(budget.cheap_work + more_work), ..budget };
        Self { suspects, ..Self::new(problem, ATTEMPTS[0], budget) }.run()?.map(Self::sharpened).transpose()
    }

    /// As [`Self::solve_if_cheap`], with twice the work once there is a fault: no rougher attempt will prove the language then.
    pub fn solve_if_cheap_or_faulty(problem: Problem<'a>) -> Result<Option<Solved<'a>>> {
        let budget = Budget::of(problem.prepared);
        let budget = Budget { work: budget.cheap_work, more_for_faults: budget.cheap_work, ..budget };
        Self::new(problem, ATTEMPTS[0], budget).run()?.map(Self::sharpened).transpose()
    }

    /// As [`Self::solve_if_cheap`], with further shortcuts. It gives up at the first fault, so it needs to keep no tables.
    pub fn prove_if_cheap(problem: Problem<'a>) -> Result<Proof> {
        let budget = Budget::of(problem.prepared);
        let budget = Budget { work: 3 * budget.cheap_work, allows_faults: false, ..budget };
        let mut solver = Self::new(problem, FOR_A_QUICK_PROOF, budget);
        let mut is_proved = solver.run_passes()?;
        // An action may rely on what its parent has tested, or on whether its node has been visited before.
        if solver.seen.has_faults && (solver.seen.has_postponed_tests || solver.seen.has_joined_visits) {
            solver = Self::new(problem, FOR_A_PROOF, budget);
            is_proved = solver.run_passes()?;
        }
        Ok(match is_proved {
            true => Proof::Found(solver.seen),
            false if solver.seen.has_faults => Proof::MetFault,
            false => Proof::TooCostly,
        })
    }

    /// Keeps the tables and the evidence, also if there is no fault. With `only_if_cheap`, it may well be `None`.
    pub fn solve_for_tables(problem: Problem<'a>, only_if_cheap: bool) -> Result<Option<Solved<'a>>> {
        let budget = Budget::of(problem.prepared);
        let (attempts, work) = if only_if_cheap { (1, budget.cheap_work) } else { (ATTEMPTS.len(), budget.work) };
        for caps in ATTEMPTS.into_iter().take(attempts) {
            let mut solver = Self::new(problem, caps, Budget { work, ..budget });
            solver.seen.has_faults = true;
            if solver.run_passes()? {
                return Ok(solver.gather_evidence(budget)?.map(|evidence| (solver, evidence)));
            }
        }
        Ok(None)
    }

    /// Explaining a made-up fault costs more than a short second attempt.
    fn sharpened(mut solved: Solved<'a>) -> Result<Solved<'a>> {
        let (solver, evidence) = &mut solved;
        let work = (20_000 + solver.work).min(Budget::of(solver.prepared).cheap_work);
        Ok(solver.keeping_tests(work, Some(&evidence.faults))?.unwrap_or(solved))
    }

    /// Only faults need the tables, which are most of a check's memory.
    pub fn without_faults(problem: Problem<'a>, seen: Observations) -> Solved<'a> {
        (Self { seen, ..Self::new(problem, ATTEMPTS[0], Budget::of(problem.prepared)) }, Evidence::default())
    }

    /// Solves again without forgetting tests, if that may remove a fault and takes at most `work`. With `suspects`, it
    /// must remove one of those.
    pub fn keeping_tests(&mut self, work: usize, suspects: Option<&[Fault]>) -> Result<Option<Solved<'a>>> {
        if !self.seen.has_faults || !self.seen.has_forgotten_tests || suspects.is_some() && self.are_faults_confirmed {
            return Ok(None);
        }
        let (caps, budget) = (Caps { forgets_tests: false, ..self.caps }, Budget { work, ..Budget::of(self.prepared) });
        let mut sharper = Self { suspects: suspects.map(Suspects::of), ..Self::new(self.problem(), caps, budget) };
        if !sharper.run_passes()? {
            self.are_faults_confirmed |= sharper.suspects.as_ref().is_some_and(Suspects::are_all_confirmed);
            return Ok(None);
        }
        Ok(sharper.with_evidence()?.filter(|solved| self.seen.has_hit_limit || !solved.0.seen.has_hit_limit))
    }

    /// Solves again with more visits told apart, if that may remove a fault and is cheap enough.
    pub fn with_more_visits(&self) -> Result<Option<Solved<'a>>> {
        if !self.seen.has_joined_visits || self.seen.has_doubts || self.caps.visits == MORE_VISITS.visits {
            return Ok(None);
        }
        let solved = Self::attempt(self.problem(), MORE_VISITS, 200_000 + (2 * self.work).min(100_000))?;
        Ok(solved.filter(|solved| !solved.0.seen.has_doubts))
    }

    /// What is seen in programs up to their first missing attribute. `None` if that is costly to work out.
    pub fn seen_until_first_fault(&self) -> Option<&Observations> {
        let solve = || {
            let budget = Budget::of(self.prepared);
            let caps = Caps { stops_at_faults: true, ..self.caps };
            let mut solver = Self::new(self.problem(), caps, Budget { work: budget.cheap_work, ..budget });
            solver.run_passes().is_ok_and(|is_done| is_done).then_some(solver.seen)
        };
        self.until_first_fault.get_or_init(solve).as_ref()
    }

    /// `None` if it takes more than `work`, or than the language's budget.
    fn attempt(problem: Problem<'a>, caps: Caps, work: usize) -> Result<Option<Solved<'a>>> {
        let budget = Budget::of(problem.prepared);
        Self::new(problem, caps, Budget { work: work.min(budget.work), ..budget }).run()
    }

    fn run(mut self) -> Result<Option<Solved<'a>>> {
        if self.run_passes()? { self.with_evidence() } else { Ok(None) }
    }

    fn with_evidence(mut self) -> Result<Option<Solved<'a>>> {
        if !self.seen.has_faults {
            return Ok(Some(Self::without_faults(self.problem(), self.seen)));
        }
        Ok(self.gather_evidence(Budget::of(self.prepared))?.map(|evidence| (self, evidence)))
    }
}
