//! The search for consequences: narrow the candidates until none can be falsified.
//!
//! Each turn of the search asks for a model that drops a candidate, and steers it to drop many.
//! That costs a pass over the program, which is too much where a model can drop only one, or each
//! candidate takes a conflict of its own. So when many turns lie ahead, the last model is *rotated*:
//! for each candidate in turn, a local change either drops it or proves it.

use crate::cdcl::{Attempt, Engine, Literal, Rotation};
use crate::program::Atoms;
use crate::stability::StabilityJudge;
use crate::{Interrupted, Lit, Outcome, Solver};

/// The conflicts in the first turn of the search. Each turn that runs out doubles them.
const FIRST_TURN: u64 = 8;
/// The work that the first pass of rotation gives one candidate. Each pass gives four times more.
const FIRST_LIMIT: u64 = 256;
/// Rotation that achieves nothing gets this part of the search's work.
const CREDIT_DIVISOR: u64 = 4;
/// With more candidates than this, the first model is not steered. Trying to falsify each true
/// one could cost a pass over the program, and rotation needs a model to do better.
const MOST_STEERED_AT_FIRST: usize = 1000;

/// The state of one search for consequences.
pub(super) struct Narrowing {
    assumptions: Vec<Literal>,
    /// The complements of the candidates that are neither dropped nor proved.
    open: Vec<Literal>,
    pub(super) has_model: bool,
    pub(super) is_finished: bool,
    /// Whether a model has been found that the caller has not been told of.
    has_news: bool,
    /// Whether the next turn is begun before the caller is told, to say if the estimate is final.
    looks_ahead: bool,
    /// Whether that has found a model, which is still on the trail.
    is_ahead: bool,
    /// How many candidates the last turn of the search dropped.
    progress: usize,
    turn: u64,
    /// The work that rotation may still waste, and what it may spend on one candidate.
    credit: u64,
    limit: u64,
    /// How many of the open candidates, at their end, have been attempted within this limit.
    attempted: usize,
}

/// The candidates that are true in every model so far, and the others.
pub(super) struct Estimate<'a> {
    pub(super) kept: &'a mut Vec<Lit>,
    pub(super) dropped: Option<&'a mut Vec<Lit>>,
}

impl Estimate<'_> {
    /// Drops the candidates whose complement is possible, and records those complements.
    fn narrow(&mut self, atoms: &Atoms, is_possible: impl Fn(Literal) -> bool) {
        let dropped = self.kept.extract_if(.., |&mut lit| is_possible(atoms.literal(!lit)));
        match &mut self.dropped {
            Some(complements) => complements.extend(dropped.map(|lit| !lit)),
            None => dropped.for_each(drop),
        }
    }
}

impl Narrowing {
    pub(super) fn new(assumptions: Vec<Literal>, candidates: &[Lit], solver: &Solver) -> Self {
        Self {
            assumptions,
            open: candidates.iter().map(|&lit| solver.program.atoms.literal(!lit)).collect(),
            has_model: false,
            is_finished: false,
            has_news: false,
            looks_ahead: false,
            is_ahead: false,
            progress: 0,
            turn: FIRST_TURN,
            credit: solver.engine.size(),
            limit: FIRST_LIMIT,
            attempted: 0,
        }
    }

    pub(super) fn looking_ahead(self) -> Self {
        Self { looks_ahead: true, ..self }
    }

    pub(super) fn undecided(&self) -> usize {
        self.open.len()
    }

    /// Finds a first model, or one or more that drop candidates. Returns whether there were any.
    pub(super) fn advance(
        &mut self,
        estimate: &mut Estimate<'_>,
        solver: &mut Solver,
    ) -> Result<bool, Interrupted> {
        while !self.has_news && !self.is_finished {
            self.search(estimate, solver)?;
            if !self.is_finished && self.is_rotation_due(solver) {
                self.rotate(estimate, solver)?;
            }
            self.is_finished |= self.has_model && self.open.is_empty();
        }
        if self.looks_ahead && !self.is_finished && !self.is_ahead {
            let outcome = self.ask(FIRST_TURN, solver)?;
            self.is_ahead = outcome == Outcome::Satisfiable;
            self.is_finished = outcome == Outcome::Unsatisfiable;
            self.open.retain(|&literal| !solver.engine.is_ruled_out(literal));
        }
        Ok(std::mem::take(&mut self.has_news))
    }

    /// Searches for a first model, or one that drops a candidate.
    fn ask(&mut self, conflict_limit: u64, solver: &mut Solver) -> Result<Outcome, Interrupted> {
        let start = solver.engine.ticks;
        solver.engine.assume(self.assumptions.iter().copied());
        if self.has_model {
            solver.engine.require_any(self.open.iter().copied());
        }
        if self.has_model || self.open.len() <= MOST_STEERED_AT_FIRST {
            // The more candidates each model falsifies, the fewer models are needed.
            solver.engine.prioritize(&self.open);
        }
        let outcome = solver.search(conflict_limit)?;
        self.credit += (solver.engine.ticks - start) / CREDIT_DIVISOR;
        Ok(outcome)
    }

    fn search(
        &mut self,
        estimate: &mut Estimate<'_>,
        solver: &mut Solver,
    ) -> Result<(), Interrupted> {
        let before = self.open.len();
        let outcome = if std::mem::take(&mut self.is_ahead) {
            Outcome::Satisfiable
        } else {
            let may_rotate = self.has_model && self.can_rotate(1, solver);
            self.ask(if may_rotate { self.turn } else { u64::MAX }, solver)?
        };
        match outcome {
            Outcome::Satisfiable => {
                solver.keep_model();
                let model = &solver.model;
                estimate.narrow(&solver.program.atoms, |literal| model.is_true(literal));
                self.open.retain(|&literal| !model.is_true(literal));
                (self.has_model, self.has_news) = (true, true);
            }
            Outcome::Unsatisfiable => self.is_finished = true,
            Outcome::Undecided => self.turn = self.turn.saturating_mul(2),
        }
        self.progress = before - self.open.len();
        Ok(())
    }

    /// Whether enough turns lie ahead at this rate of progress. A propagator cannot be rotated.
    fn can_rotate(&self, progress: usize, solver: &Solver) -> bool {
        let turns = self.open.len() / progress.max(1);
        turns as u64 >= solver.engine.options.rotate_from && !solver.has_propagators()
    }

    fn is_rotation_due(&self, solver: &Solver) -> bool {
        let is_paid = self.credit >= solver.engine.size() || solver.engine.options.rotate_from == 0;
        is_paid && self.can_rotate(self.progress, solver)
    }

    /// Attempts each open candidate once, while the credit lasts.
    fn rotate(
        &mut self,
        estimate: &mut Estimate<'_>,
        solver: &mut Solver,
    ) -> Result<(), Interrupted> {
        let Some(mut rotation) = solver.engine.rotation(solver.model.clone()) else {
            self.credit = 0;
            return Ok(());
        };
        let memory =
            solver.engine.memory() + solver.memory_beside_engine() + solver.stability.memory();
        let Solver { engine, stability, meter, model, .. } = solver;
        let result = meter.beside(memory, |meter| {
            self.pass(&mut rotation, &mut stability.judge(model, meter), engine)
        });
        stability.recount();
        let before = estimate.kept.len();
        estimate.narrow(&solver.program.atoms, |literal| rotation.has_seen(literal));
        self.open.retain(|&literal| !rotation.has_seen(literal));
        self.has_news |= estimate.kept.len() < before;
        // An interrupted attempt leaves values that are no model.
        result.map(|()| solver.model = rotation.into_model())
    }

    fn pass(
        &mut self,
        rotation: &mut Rotation,
        judge: &mut StabilityJudge<'_>,
        engine: &mut Engine,
    ) -> Result<(), Interrupted> {
        // What a turn of the search costs at the least, and so what each success saves.
        let saving = engine.trail.var_count() as u64 + FIRST_LIMIT;
        let mut allowed = rotation.work + self.credit + self.limit;
        let (mut index, mut kept, mut charged, mut result) = (0, 0, 0, Ok(()));
        let fresh = self.open.len().saturating_sub(self.attempted);
        while index < fresh && rotation.work < allowed && result.is_ok() {
            let wanted = self.open[index];
            index += 1;
            if rotation.has_seen(wanted) {
                continue;
            }
            let attempt = rotation.attempt(wanted, self.limit, judge);
            if let Ok(Attempt::Found | Attempt::Impossible) = attempt {
                allowed = allowed.saturating_add(saving);
                engine.statistics.rotations += 1;
                // The search must not go on trying to falsify what has been proved.
                engine.phases.set(wanted.signed(attempt == Ok(Attempt::Found)));
            } else {
                self.open[kept] = wanted;
                kept += 1;
            }
            let work = rotation.work - std::mem::replace(&mut charged, rotation.work);
            result = attempt.and_then(|_| judge.meter.spend(work, || rotation.memory()));
        }
        // Those that were abandoned wait at the end.
        self.open.drain(kept..index);
        self.open.rotate_left(kept);
        self.attempted += kept;
        if index == fresh {
            (self.attempted, self.limit) = (0, saving.min(4 * self.limit));
        }
        self.credit = allowed.saturating_sub(rotation.work + engine.size());
        result
    }
}
