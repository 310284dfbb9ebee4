//! What the generator learns from a failed candidate, beyond its nogood.
//!
//! | Failure | Technique | The generator learns |
//! |---|---|---|
//! | `K l` is guessed true, but `l` can fail | [`scenario`] | to achieve `l` in that case too |
//! | the same, where few cases can refute any guess | [`cases`] | all of those at once |
//! | `K l` is guessed false, time and again, but `l` always holds | [`witness`] | to find an answer set without `l` itself |
//!
//! A new way to learn is a [`Learner`] in a file of its own, and a line in [`all`].

mod cases;
mod scenario;
mod witness;

use super::generator::Generator;
use crate::options::Techniques;
use crate::search::check::Failure;
use crate::search::runtime::{Context, Fallible};
use crate::search::split::Problem;

pub(super) trait Learner: Send {
    /// Takes note of a failure. What it adds to the generator must hold in every world view.
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()>;

    /// The bytes held, where that can be much.
    fn memory(&self) -> usize {
        0
    }
}

/// The learners that are switched on.
pub(super) fn all(techniques: Techniques) -> Vec<Box<dyn Learner>> {
    fn learner<L: Learner + Default + 'static>(is_on: bool) -> Option<Box<dyn Learner>> {
        is_on.then(|| Box::<L>::default() as _)
    }
    let learners = [
        learner::<scenario::Scenarios>(techniques.scenarios),
        learner::<cases::Cases>(techniques.cases),
        learner::<witness::Witnesses>(techniques.witnesses),
    ];
    learners.into_iter().flatten().collect()
}
