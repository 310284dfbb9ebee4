//! Layers that need no guess. Their answer sets are their one world view.

use elpis_grounder::ground::Lit;
use rustc_hash::FxHashMap;

use super::layers::Layers;
use crate::search::run::{Context, Engine, Step};
use crate::search::theory::{Fragment, Theory, Valuation, Values};

/// A theory of up to this many rules is *small*: its solver takes more memory than it does.
pub(crate) const SMALL: usize = 128;

/// Solves a theory that does not read its own subjective atoms.
pub(crate) struct Evaluator {
    pub(crate) engine: Engine,
    literals: Vec<Lit>,
    /// The last inputs and their result.
    last: Option<(Vec<Lit>, Option<Valuation>)>,
}

impl Evaluator {
    pub(crate) fn new(theory: &Theory, context: &Context) -> Self {
        Self {
            engine: context.workshop.engine(&theory.rules, theory.inputs.iter().copied()),
            literals: theory.subjective.iter().map(|k| k.literal).collect(),
            last: None,
        }
    }

    /// The values of the subjective atoms, or `None` if there is no answer set.
    pub(crate) fn evaluate(&mut self, inputs: &[Lit]) -> Step<Option<&Valuation>> {
        if self.last.as_ref().is_none_or(|(last, _)| last != inputs) {
            let known = self.engine.cautious(inputs, &self.literals)?;
            self.last = Some((inputs.to_vec(), known.map(Valuation::from)));
        }
        Ok(self.last.as_ref().and_then(|(_, result)| result.as_ref()))
    }
}

/// Evaluates the settled layers from the bottom up. False if one of them has no answer set.
pub(super) fn settle(
    layers: &Layers<'_>,
    values: &mut Values,
    context: &mut Context,
) -> Step<bool> {
    let mut cutter = layers.cutter();
    let mut evaluators = Evaluators::default();
    let mut is_consistent = true;
    for layer in layers.ids().filter(|&layer| layers[layer].settled) {
        let Fragment { theory, names } = cutter.cut(&[layer]);
        context.spend(theory.rules.len())?;
        context.statistics.parts += 1;
        context.statistics.computed += theory.subjective.len() as u64;
        let inputs = names.read(&theory, values);
        let Some(valuation) = evaluators.get(theory, context).evaluate(&inputs)? else {
            is_consistent = false;
            break;
        };
        names.write(valuation, values);
    }
    evaluators.release(context);
    Ok(is_consistent)
}

/// The evaluators of the latest small theories, which tend to recur, and of one large one.
#[derive(Default)]
struct Evaluators {
    by_theory: FxHashMap<Theory, Evaluator>,
    has_large: bool,
}

impl Evaluators {
    fn get(&mut self, theory: Theory, context: &mut Context) -> &mut Evaluator {
        let is_full = self.has_large || self.by_theory.len() >= context.schedule.small_solvers;
        if is_full && !self.by_theory.contains_key(&theory) {
            self.release(context);
        }
        self.has_large |= theory.rules.len() > SMALL;
        self.by_theory.entry(theory).or_insert_with_key(|theory| Evaluator::new(theory, context))
    }

    fn release(&mut self, context: &mut Context) {
        self.has_large = false;
        for (_, evaluator) in self.by_theory.drain() {
            context.statistics.solver += evaluator.engine.statistics();
        }
    }
}
