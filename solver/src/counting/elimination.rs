//! Removes variables by resolution, wherever that makes the clauses no longer (Eén and Biere,
//! *Effective preprocessing in SAT through variable and clause elimination*, 2005).
//!
//! That keeps the count if the variable is hidden, or a function of the counted ones that stay. Most
//! bodies go this way, and all atoms that nothing reads.

use super::formula::{Formula, SumId, Term};
use super::pace::Pace;
use crate::Interrupted;
use crate::cdcl::{Literal, Var};
use crate::ids::{Id, IdVec};

/// A variable is tried at most this often, so that one with many neighbours is not tried for each.
const TRIES: u8 = 4;
/// A variable may take this much work for each of its clauses. So a long clause is not rewritten
/// for each of its variables.
const WORK_PER_CLAUSE: usize = 32;

struct Eliminator {
    formula: Formula,
    is_gone: IdVec<SumId, bool>,
    /// The sums that hold a literal, some of which may be gone.
    occurrences: IdVec<Literal, Vec<SumId>>,
    /// The literals of the clause that is being resolved.
    is_marked: IdVec<Literal, bool>,
    work: usize,
}

/// Eliminates what it can of the `spare` variables, the last first.
pub(super) fn eliminate(
    formula: Formula,
    mut spare: Vec<Var>,
    pace: &mut Pace<'_>,
) -> Result<Formula, Interrupted> {
    let mut tries = IdVec::filled(formula.var_count(), 0);
    let mut is_waiting = IdVec::filled(formula.var_count(), false);
    spare.iter().for_each(|&var| (tries[var], is_waiting[var]) = (TRIES, true));
    let mut eliminator = Eliminator::new(formula);
    while let Some(var) = spare.pop() {
        (tries[var], is_waiting[var]) = (tries[var] - 1, false);
        let removed = eliminator.try_eliminate(var);
        for other in removed.into_iter().flat_map(|clause| eliminator.formula.vars(clause)) {
            if other != var && tries[other] > 0 && !std::mem::replace(&mut is_waiting[other], true)
            {
                spare.push(other);
            }
        }
        pace.spend(32 + std::mem::take(&mut eliminator.work), || 3 * eliminator.formula.memory())?;
    }
    Ok(eliminator.into_formula())
}

impl Eliminator {
    fn new(formula: Formula) -> Self {
        let literals = 2 * formula.var_count();
        let mut occurrences = IdVec::filled(literals, Vec::new());
        for sum in formula.sums() {
            formula.terms[sum].iter().for_each(|term| occurrences[term.0].push(sum));
        }
        let is_gone = IdVec::filled(formula.bounds.len(), false);
        Self { formula, is_gone, occurrences, is_marked: IdVec::filled(literals, false), work: 0 }
    }

    /// Returns the clauses that it has replaced.
    fn try_eliminate(&mut self, var: Var) -> Vec<SumId> {
        let mut sides = [true, false].map(|sign| {
            let sums = &mut self.occurrences[var.literal(sign)];
            sums.retain(|&sum| !self.is_gone[sum]);
            self.work += sums.len();
            sums.clone()
        });
        sides.sort_by_key(Vec::len);
        let Some(resolvents) = self.resolvents(var, &sides) else { return Vec::new() };
        for resolvent in resolvents {
            let id = SumId::from_index(self.is_gone.len());
            resolvent.iter().for_each(|term| self.occurrences[term.0].push(id));
            self.formula.add(&resolvent, 1);
            self.is_gone.push(false);
        }
        self.formula.is_counted[var] = false;
        sides.iter().flatten().for_each(|&clause| self.is_gone[clause] = true);
        sides.concat()
    }

    /// All that follows from the variable's two sides, if they are clauses and it is no longer.
    fn resolvents(&mut self, var: Var, sides: &[Vec<SumId>; 2]) -> Option<Vec<Vec<Term>>> {
        let Self { formula, is_marked, .. } = self;
        let [few, many] = sides
            .each_ref()
            .map(|side| side.iter().map(|&clause| formula.terms[clause].len()).sum::<usize>());
        let work = few + many * sides[0].len().max(1);
        let are_clauses = sides.iter().flatten().all(|&sum| formula.bounds[sum] == 1);
        if !are_clauses || work > WORK_PER_CLAUSE * (sides[0].len() + sides[1].len()) {
            return None;
        }
        self.work += 4 * work;

        let rest = |clause| formula.terms[clause].iter().filter(move |term| term.0.var() != var);
        let (mut resolvents, mut room) = (Vec::new(), few + many);
        for &first in &sides[0] {
            rest(first).for_each(|term| is_marked[term.0] = true);
            let mut partners =
                sides[1].iter().filter(|&&it| !rest(it).any(|term| is_marked[!term.0]));
            let fits = partners.try_for_each(|&second| {
                let added = rest(second).filter(|term| !is_marked[term.0]);
                let resolvent: Vec<_> = rest(first).chain(added).copied().collect();
                room = room.checked_sub(resolvent.len())?;
                resolvents.push(resolvent);
                Some(())
            });
            rest(first).for_each(|term| is_marked[term.0] = false);
            fits?;
        }
        Some(resolvents)
    }

    fn into_formula(self) -> Formula {
        let mut kept = Formula::default();
        for sum in self.formula.sums().filter(|&sum| !self.is_gone[sum]) {
            kept.add(&self.formula.terms[sum], self.formula.bounds[sum]);
        }
        Formula { is_counted: self.formula.is_counted, ..kept }
    }
}
