//! Enumerates the world views of a part without a blocking clause for each.
//!
//! The space of guesses is cut into cubes, each of which holds exactly one world view that was
//! already found. If a cube holds another, a subjective atom on which the two differ cuts it in
//! half; if not, it is done. Cubes nest no deeper than there are subjective atoms, so memory does
//! not grow with the number of world views, and the generator is left fit for other inputs.

use std::collections::VecDeque;

use elpis_grounder::ground::{Lit, Weight};

use super::{Cegar, Solution};
use crate::search::guess::{Bound, Goal};
use crate::search::runtime::{Bits, Fallible, Query, key};
use crate::search::theory::Valuation;

key! {
    /// One of the atoms that tell world views apart.
    Axis
}

/// A world view, by its value on each axis.
type Point = Bits<Axis>;

#[derive(Default)]
pub(crate) struct Enumerator {
    /// The part's inputs. From the first world view on, its scope and then the literals that define
    /// the current cube.
    cube: Vec<Lit>,
    /// The world view that the current cube is known to hold.
    known: Option<Point>,
    postponed: VecDeque<Half>,
}

/// The cube made of the first `depth` literals of the current one, and `lit`.
struct Half {
    depth: usize,
    lit: Lit,
    known: Point,
}

impl Enumerator {
    pub(crate) fn new(inputs: &[Lit]) -> Self {
        Self { cube: inputs.to_vec(), ..Self::default() }
    }

    /// Gives away the largest cube that it has not yet searched.
    pub(crate) fn split(&mut self) -> Option<Self> {
        let Half { depth, lit, known } = self.postponed.pop_front()?;
        let cube = self.cube[..depth].iter().copied().chain([lit]).collect();
        Some(Self { cube, known: Some(known), postponed: VecDeque::new() })
    }

    /// The next world view, among those that cost the `optimum` if one is given.
    pub(crate) fn next(
        &mut self,
        cegar: &mut Cegar,
        optimum: Option<&[Weight]>,
    ) -> Fallible<Option<Valuation>> {
        let bound = optimum.map_or(Bound::Any, Bound::Optimal);
        let Some(known) = &mut self.known else {
            let scope = cegar.scope(&self.cube);
            let first = cegar.find(Goal::new(Query::all(&scope), bound))?;
            self.cube = scope;
            self.known = first.as_ref().map(|first| cegar.point(first));
            return Ok(first.map(|first| first.valuation));
        };
        loop {
            let differs = cegar.differences(known);
            let query = Query::all(&self.cube).and_any(&differs);
            if let Some(found) = cegar.find(Goal::new(query, bound))? {
                let lit = differs.into_iter().find(|&lit| found.candidate.satisfies(lit));
                let lit = lit.expect("the query was to differ");
                let known = std::mem::replace(known, cegar.point(&found));
                self.postponed.push_back(Half { depth: self.cube.len(), lit: !lit, known });
                self.cube.push(lit);
                return Ok(Some(found.valuation));
            }
            let Some(half) = self.postponed.pop_back() else { return Ok(None) };
            self.cube.truncate(half.depth);
            self.cube.push(half.lit);
            *known = half.known;
        }
    }
}

impl Cegar {
    fn point(&self, solution: &Solution) -> Point {
        self.problem.projection.iter().map(|&atom| solution.candidate.contains(atom)).collect()
    }

    /// The literals of which every other world view has one.
    fn differences(&self, point: &Point) -> Vec<Lit> {
        let axes = self.problem.projection.iter().enumerate();
        axes.map(|(axis, &atom)| Lit::new(atom, !point.contains(Axis::new(axis)))).collect()
    }
}
