//! World views in which a set of literals is minimal under inclusion.
//!
//! That is what S16 asks of the knowledge of a K15 world view, and `--minimal` of its line. From any
//! world view, the search descends to one with a smaller set until there is none. The generators then
//! learn to avoid all proper supersets. Those are not minimal, and no later descent needs them, since
//! it can go to the minimum instead.

use elpis_grounder::ground::Lit;

use super::{Cegar, Solution};
use crate::options::Inclusion;
use crate::search::guess::{Bound, Goal, Lemma};
use crate::search::runtime::{Fallible, Query};

/// Whose literals are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// The subjective atoms of the program, among all K15 world views.
    Knowledge,
    /// The items, or their complements, among the world views that the question is about.
    Lines(Inclusion),
}

impl Cegar {
    /// A world view that meets the goal, and is minimal among all with the same inputs.
    pub(super) fn find_minimal(
        &mut self,
        goal: Goal<'_>,
        order: Order,
    ) -> Fallible<Option<Solution>> {
        let inputs = self.problem.theory.inputs.len();
        let (scope, bound) = match order {
            Order::Knowledge => (&goal.query.all[..inputs], Bound::Any),
            Order::Lines(_) => (&goal.query.all[..inputs + self.problem.wanted.len()], goal.bound),
        };
        let absences: Vec<_> = self.compared(order).into_iter().map(|lit| !lit).collect();
        let preferred = if order == Order::Knowledge { goal.preferred } else { &absences };
        while let Some(start) = self.find_among(order, Goal { preferred, ..goal })? {
            let lower = self.descend(&start, &absences, scope, bound, order)?;
            // Under S16 most world views are minimal, and a dominance for each would slow a listing.
            if lower.is_some() || order != Order::Knowledge {
                let (rest, present) = split(&absences, lower.as_ref().unwrap_or(&start));
                self.portfolio.tell(Lemma::Dominance { least: [scope, &present].concat(), rest });
            }
            match lower {
                None => return Ok(Some(start)),
                Some(lower) if lower.meets(goal) => return Ok(Some(lower)),
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// A minimal world view below this one, unless it is minimal itself.
    fn descend(
        &mut self,
        start: &Solution,
        absences: &[Lit],
        scope: &[Lit],
        bound: Bound<'_>,
        order: Order,
    ) -> Fallible<Option<Solution>> {
        let mut lowest = None;
        loop {
            self.context.statistics.maximality_checks += 1;
            let (absent, present) = split(absences, lowest.as_ref().unwrap_or(start));
            let losses: Vec<_> = present.iter().map(|&lit| !lit).collect();
            let all = [scope, &absent].concat();
            let goal = Goal { query: Query::all(&all).and_any(&losses), bound, preferred: &losses };
            match self.find_among(order, goal)? {
                Some(lower) => lowest = Some(lower),
                None => return Ok(lowest),
            }
        }
    }

    /// One of the world views that the order compares.
    fn find_among(&mut self, order: Order, goal: Goal<'_>) -> Fallible<Option<Solution>> {
        if order == Order::Knowledge { self.find_any(goal) } else { self.find_view(goal) }
    }

    fn compared(&self, order: Order) -> Vec<Lit> {
        let (subjective, items) = (&self.problem.theory.subjective, &self.problem.items);
        let own = subjective.iter_enumerated().filter(|(_, k)| k.kind.is_in_program());
        match order {
            Order::Knowledge => own.map(|(slot, _)| self.problem.guess(slot)).collect(),

            Order::Lines(Inclusion::Maximal) => items.iter().map(|&lit| !lit).collect(),
            Order::Lines(_) => items.clone(),
        }
    }
}

impl Solution {
    /// If it does not show that, a search for the goal may still find it again.
    fn meets(&self, Goal { query, bound, .. }: Goal<'_>) -> bool {
        let holds = |&lit: &Lit| self.candidate.satisfies(lit);
        bound.admits(&self.costs)
            && query.all.iter().all(holds)
            && query.any.is_none_or(|any| any.iter().any(holds))
    }
}

/// The literals that say which of the compared ones a world view lacks, and which it has.
fn split(absences: &[Lit], view: &Solution) -> (Vec<Lit>, Vec<Lit>) {
    let (absent, present): (Vec<_>, Vec<Lit>) =
        absences.iter().partition(|&&lit| view.candidate.satisfies(lit));
    (absent, present.into_iter().map(|lit| !lit).collect())
}
