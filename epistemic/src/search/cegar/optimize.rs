//! World views that differ from the last in a wanted way: they cost less, or change the consequences.
//!
//! The generators optimise by themselves, from above and from below, and keep their cores from round
//! to round. Their bounds are assumptions, because the minimality check of S16 must see the expensive
//! world views too.

use elpis_grounder::ground::{Lit, Weight};

use super::{Cegar, Solution};
use crate::options::Consequences;
use crate::search::guess::{Bound, Goal};
use crate::search::runtime::{Fallible, Query};

impl Cegar {
    /// A world view that is cheaper than `best`, or any if there is none yet. No world view costs less
    /// than `lower`, which rises with what is proved.
    pub(crate) fn improve(
        &mut self,
        inputs: &[Lit],
        best: Option<&[Weight]>,
        lower: &mut Vec<Weight>,
    ) -> Fallible<Option<Solution>> {
        lower.resize(self.problem.costs.levels.len(), 0);
        if best == Some(lower) {
            return Ok(None);
        }
        self.portfolio.lower_bound().clone_from(lower);
        let inputs = self.own_inputs(inputs);
        let better =
            self.find_view(Goal::new(Query::all(&inputs), best.map_or(Bound::Any, Bound::Below)));
        lower.clone_from(self.portfolio.lower_bound());
        if let (Ok(None), Some(best)) = (&better, best) {
            self.problem.costs.report(lower, best, &self.context);
        }
        better
    }

    /// A world view with one of the `wanted` literals, which then loses all that it has. The first
    /// call takes any world view, and wants what would change the consequences of its line.
    pub(crate) fn cover(
        &mut self,
        inputs: &[Lit],
        optimum: Option<&[Weight]>,
        kind: Consequences,
        wanted: &mut Option<Vec<Lit>>,
    ) -> Fallible<Option<Solution>> {
        let change = |&item: &Lit| if kind == Consequences::Brave { item } else { !item };
        let all_changes = || self.problem.items.iter().map(change).collect();
        let (scope, preferred) = (self.scope(inputs), wanted.clone().unwrap_or_else(all_changes));
        let query = Query { all: &scope, any: wanted.as_deref() };
        let bound = optimum.map_or(Bound::Any, Bound::Optimal);
        let found = self.find(Goal { query, bound, preferred: &preferred })?;
        if let Some(found) = &found {
            wanted.insert(preferred).retain(|&lit| !found.candidate.satisfies(lit));
        }
        Ok(found)
    }
}
