//! Layers that need no guess. Their answer sets are their one world view.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::Lit;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::layers::{LayerId, Layers};
use crate::search::runtime::{Context, Engine, Fallible};
use crate::search::theory::{Fragment, Theory, Valuation, Values};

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
            engine: context.solvers.engine(&theory.rules, theory.inputs.iter().copied()),
            literals: theory.subjective.iter().map(|k| k.literal).collect(),
            last: None,
        }
    }

    /// The values of the subjective atoms, or `None` if there is no answer set.
    pub(crate) fn evaluate(&mut self, inputs: &[Lit]) -> Fallible<Option<&Valuation>> {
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
) -> Fallible<bool> {
    let mut cutter = layers.cutter();
    let mut evaluators = Evaluators::default();
    let mut is_consistent = true;
    'waves: for wave in waves(layers).iter() {
        let mut large = Vec::new();
        for &layer in wave {
            let fragment = cutter.cut(&[layer]);
            context.spend(fragment.theory.rules.len())?;
            context.statistics.parts += 1;
            context.statistics.computed += fragment.theory.subjective.len() as u64;
            if fragment.theory.rules.len() > context.thresholds.small_rules {
                large.push(fragment);
                continue;
            }
            let inputs = fragment.names.read(&fragment.theory, values);
            let Some(valuation) = evaluators.get(fragment.theory, context).evaluate(&inputs)?
            else {
                is_consistent = false;
                break 'waves;
            };
            fragment.names.write(valuation, values);
        }
        is_consistent = settle_apart(&large, values, context)?;
        if !is_consistent {
            break;
        }
    }
    evaluators.release(context);
    Ok(is_consistent)
}

/// The settled layers, in groups that read only earlier groups.
fn waves(layers: &Layers<'_>) -> Groups<LayerId> {
    let mut waves: IndexVec<LayerId, usize> = IndexVec::with_capacity(layers.ids().len());
    for layer in layers.ids() {
        waves.push(layers.below(layer).map(|lower| waves[lower] + 1).max().unwrap_or(0));
    }
    let settled = layers.ids().filter(|&layer| layers[layer].settled);
    Groups::new(waves.iter().max().map_or(0, |last| last + 1), settled.map(|l| (waves[l], l)))
}

/// Evaluates fragments that do not read each other, side by side.
fn settle_apart(
    fragments: &[Fragment],
    values: &mut Values,
    context: &mut Context,
) -> Fallible<bool> {
    let mut jobs: Vec<_> = fragments.iter().map(|fragment| (fragment, None)).collect();
    context.side_by_side(&mut jobs, |(Fragment { theory, names }, outcome)| {
        let mut evaluator = Evaluator::new(theory, &context.fork_among(fragments.len()));
        let valuation = evaluator.evaluate(&names.read(theory, values))?.cloned();
        let goes_on = valuation.is_some();
        *outcome = Some((valuation, evaluator.engine.statistics()));
        Ok(goes_on)
    })?;
    for (fragment, outcome) in jobs {
        let Some((valuation, statistics)) = outcome else { return Ok(false) };
        context.statistics.solver += statistics;
        let Some(valuation) = valuation else { return Ok(false) };
        fragment.names.write(&valuation, values);
    }
    Ok(true)
}

/// The evaluators of the latest small theories, which tend to recur.
#[derive(Default)]
struct Evaluators {
    by_theory: FxHashMap<Theory, Evaluator>,
}

impl Evaluators {
    fn get(&mut self, theory: Theory, context: &mut Context) -> &mut Evaluator {
        let is_full = self.by_theory.len() >= context.thresholds.small_solvers;
        if is_full && !self.by_theory.contains_key(&theory) {
            self.release(context);
        }

        self.by_theory.entry(theory).or_insert_with_key(|theory| Evaluator::new(theory, context))
    }

    fn release(&mut self, context: &mut Context) {
        for (_, evaluator) in self.by_theory.drain() {
            context.statistics.solver += evaluator.engine.statistics();
        }
    }
}
