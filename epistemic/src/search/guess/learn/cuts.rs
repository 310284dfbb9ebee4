//! What a world view costs, as a cut: every guess with the same reason costs as much.
//!
//! Where no scenario says so, this is what keeps a dear world view from coming again.

use super::{Learner, Lesson};
use crate::search::check::Fault;
use crate::search::circuit::Signal;
use crate::search::runtime::{Fallible, costs_in};

#[derive(Default)]
pub(crate) struct Cuts;

impl Learner for Cuts {
    fn learn(&mut self, fault: &Fault, lesson: &mut Lesson<'_>) -> Fallible<()> {
        let Fault::Costly(appraisal) = fault else { return Ok(()) };
        let mut terms = vec![Vec::new(); appraisal.costs.len()];
        for (id, answer_set) in &appraisal.worst {
            let costs = costs_in(&lesson.problem.regions[*id].objective, answer_set);
            for (terms, cost) in terms.iter_mut().zip(costs) {
                terms.extend((cost > 0).then_some((Signal::TRUE, cost)));
            }
        }
        let condition = lesson.generator.all(&appraisal.reason);
        lesson.generator.add_cost_case(condition, &terms);
        Ok(())
    }
}
