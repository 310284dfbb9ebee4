//! World views that each go beyond the last: they are cheaper, or they change the consequences.
//!
//! The parts are independent here. A sum is lexicographically least if each term is, and a line is
//! the union of those of the parts. So in each round every part moves on by itself, while it can.

use elpis_grounder::ground::{Lit, Weight};
use index_vec::IndexVec;

use super::pool::{Method, Pool};
use crate::options::Consequences;
use crate::search::runtime::Fallible;
use crate::search::split::{Part, PartId};
use crate::search::theory::{Valuation, Values};

pub(crate) struct Rounds {
    aim: Aim,
    /// The parts that may yet move, and the others.
    open: Vec<Course>,
    closed: Vec<Course>,
    /// The world view that was found last.
    pub(crate) values: Values,
    pub(crate) pool: Pool,
    is_started: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Optimum,
    Consequences(Consequences),
}

/// One part on its way.
struct Course {
    part: Part,
    inputs: Vec<Lit>,
    /// Its last world view and the costs of that.
    last: Option<(Valuation, Vec<Weight>)>,
    lower_bound: Vec<Weight>,
    /// The literals that would change the consequences.
    wanted: Option<Vec<Lit>>,
    /// Whether this round has found it another world view, once that was tried.
    has_moved: Option<bool>,
    is_final: bool,
}

impl Rounds {
    pub(crate) fn new(aim: Aim, parts: IndexVec<PartId, Part>, values: Values, pool: Pool) -> Self {
        let course = |part| Course {
            inputs: pool.inputs(&part, &values),
            part,
            last: None,
            lower_bound: Vec::new(),
            wanted: None,
            has_moved: None,
            is_final: false,
        };
        let open = parts.into_iter().map(course).collect();
        Self { aim, open, closed: Vec::new(), values, pool, is_started: false }
    }

    /// Moves to the next world view, or to the first. False if there is none.
    pub(crate) fn advance(&mut self) -> Fallible<bool> {
        let (mut has_moved, aim) = (!std::mem::replace(&mut self.is_started, true), self.aim);
        self.pool.ahead(
            self.open.iter_mut(),
            |course| &course.part,
            |course, method| course.step(aim, method),
        )?;
        for course in &mut self.open {
            if course.has_moved.is_none() {
                course.step(aim, self.pool.method(&course.part)?)?;
            }
            let Some((last, _)) = &course.last else { return Ok(false) };
            course.part.names.write(last, &mut self.values);
            has_moved |= course.has_moved.take() == Some(true);
        }
        self.closed.extend(self.open.extract_if(.., |course| course.is_final));
        Ok(has_moved)
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.is_started && self.open.is_empty()
    }

    /// What a world view would cost if each part cost nothing, given the costs of the last.
    pub(crate) fn fixed_costs(&self, costs: &[Weight]) -> Vec<Weight> {
        let mut fixed = costs.to_vec();
        for Course { part, last, .. } in self.open.iter().chain(&self.closed) {
            let own = last.iter().flat_map(|(_, costs)| costs);
            self.pool.levels(part).into_iter().zip(own).for_each(|(level, it)| fixed[level] -= it);
        }
        fixed
    }

    /// The parts with their optima, once the last world view is optimal.
    pub(crate) fn into_optima(self) -> (IndexVec<PartId, Part>, Values, Pool) {
        let settle = |Course { part, last, .. }| {
            let optimum = last.map(|(_, costs)| costs.into_boxed_slice());
            Part { optimum: optimum.filter(|costs| !costs.is_empty()), ..part }
        };
        (self.closed.into_iter().map(settle).collect(), self.values, self.pool)
    }
}

impl Course {
    /// Looks for its next world view, and says whether the part has any.
    fn step(&mut self, aim: Aim, method: &mut Method) -> Fallible<bool> {
        let Self { part, inputs, last, lower_bound, wanted, .. } = self;
        self.is_final = matches!(method, Method::Evaluate(..));
        let next = match method {
            Method::Evaluate(evaluator, _) => {
                evaluator.evaluate(inputs)?.map(|only| (only.clone(), Vec::new()))
            }
            Method::Guess(cegar) => match aim {
                Aim::Optimum => {
                    cegar.improve(inputs, last.as_ref().map(|it| &it.1[..]), lower_bound)
                }
                Aim::Consequences(kind) => {
                    cegar.cover(inputs, part.optimum.as_deref(), kind, wanted)
                }
            }?
            .map(|next| (next.valuation, next.costs)),
        };
        self.has_moved = Some(next.is_some());
        self.is_final |= next.is_none();
        *last = next.or(last.take());
        Ok(last.is_some())
    }
}
