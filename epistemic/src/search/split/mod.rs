//! Splitting: decides what needs no guess, and cuts the rest into parts.
//!
//! Where upper rules see lower atoms only through subjective literals, the world views of the
//! whole are found by solving the lower layer and putting its values into the upper one (Cabalar,
//! Fandinno and Fariñas del Cerro's epistemic splitting, which holds for G91 and FAEEL; K15 is
//! G91 on a rewritten program). Layers that do not read each other are independent.
//!
//! The trap is that splitting can be too fine. `:- not &k{goal}.` is a layer above the plans, and
//! solving the plans first would list them all. So a layer that can reject is joined with all the
//! guessing layers below it; see [`parts`].

mod approximate;
mod layers;
mod parts;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Rule, Rules};

use super::Step;
use super::combine::Evaluator;
use super::context::Context;
use super::semantics::k15;
use super::theory::{Price, Theory, Values};
use super::view::Base;
use crate::options::Semantics;
use approximate::approximate;
use layers::Layers;

/// What the world views are wanted for, which limits how far the program can be split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Enumerate,
    Optimize,
    Count,
}

/// A program, ready to be searched.
pub(super) struct Plan {
    pub(super) base: Base,
    /// The values that all world views share. The parts fill in the others.
    pub(super) values: Values,
    /// Each part comes after those that it reads.
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    pub(super) theory: Theory,
    /// Whether its rules read its own subjective atoms.
    pub(super) guesses: bool,
    /// The positions of the parts that it reads.
    pub(super) below: Vec<usize>,
    /// The costs to minimise, by position in `theory.subjective`.
    pub(super) prices: Vec<(usize, Price)>,
}

/// Plans the search, or finds that there is no world view.
pub(super) fn plan(purpose: Purpose, context: &mut Context) -> Step<Option<Plan>> {
    let (mut theory, prices) = Theory::new(&context.program);
    context.statistics.at_most_one = context.program.rewritten_exclusions() as u64;
    context.statistics.subjective_atoms = context.program.knowledge().len() as u64;
    if matches!(context.semantics, Semantics::K15 | Semantics::S16) {
        theory.rules = k15::translate(&theory, context.techniques.splitting);
    }
    let ids = theory.ids_by_atom();
    let mut values = Values::new(theory.subjective.len());
    let minimized = prices.iter().filter(|_| purpose == Purpose::Optimize);
    let minimized = Groups::new(theory.subjective.len(), minimized.map(|(id, p)| (id.index(), *p)));

    let Some(facts) = approximate(&mut theory, &mut values, context)? else { return Ok(None) };
    let mut rules: Rules = theory.rules.clone();
    facts.iter().for_each(|&fact| rules.push(Rule::new(&[fact], &[])));

    let Some(mut parts) = split(theory, purpose, &mut values, context)? else { return Ok(None) };
    for part in &mut parts {
        for (position, k) in part.theory.subjective.iter().enumerate() {
            part.prices.extend(minimized[k.id.index()].iter().map(|&price| (position, price)));
        }
    }
    context.statistics.parts += parts.len() as u64;
    let levels = context.program.objective().len();
    let copies = parts.iter().map(|part| size_of::<Part>() + part.theory.rules.memory());
    let _memory = context.meter().share(rules.memory() + copies.sum::<usize>());
    let base = Base { rules, ids, prices, levels, workshop: context.workshop.clone(), _memory };
    Ok(Some(Plan { base, values, parts }))
}

/// Evaluates the layers that rest on no guess, and groups the others into parts.
///
/// The new values may let the well-founded approximation cut more dependencies. That is tried
/// again for as long as the program shrinks by a fixed share, so the total cost stays linear.
fn split(
    mut theory: Theory,
    purpose: Purpose,
    values: &mut Values,
    context: &mut Context,
) -> Step<Option<Vec<Part>>> {
    if !context.techniques.splitting {
        let (below, prices) = (Vec::new(), Vec::new());
        return Ok(Some(vec![Part { theory, guesses: true, below, prices }]));
    }
    let mut worth_a_round = usize::MAX;
    loop {
        context.meter().spend(theory.rules.len() as u64)?;
        let layers = Layers::new(&theory);
        if !settle(&layers, values, context)? {
            return Ok(None);
        }
        let size = theory.rules.len();
        if !(context.techniques.well_founded
            && layers.settled_feeds_a_guess()
            && size < worth_a_round)
        {
            return Ok(Some(parts::group(&layers, purpose, context.semantics)));
        }
        worth_a_round = size - size / 8;
        theory = layers.unsettled();
        if approximate(&mut theory, values, context)?.is_none() {
            return Ok(None);
        }
    }
}

/// Evaluates the settled layers from the bottom up. False if one of them has no answer set.
fn settle(layers: &Layers<'_>, values: &mut Values, context: &mut Context) -> Step<bool> {
    let mut cutter = layers.cutter();
    for layer in layers.ids().filter(|&layer| layers[layer].settled) {
        let theory = cutter.cut(&[layer]);
        let mut evaluator = Evaluator::new(&theory, context);
        let answers = evaluator.evaluate(&theory.assumptions(values))?;
        context.statistics.parts += 1;
        context.statistics.solver += evaluator.engine.statistics();
        let Some(answers) = answers else { return Ok(false) };
        theory.subjective.iter().zip(answers).for_each(|(k, value)| values.set(k.id, value));
    }
    Ok(true)
}
