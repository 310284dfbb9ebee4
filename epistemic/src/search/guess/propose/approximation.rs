//! Steering by three-valued propagation.
//!
//! An instance with every choice unknown gives each atom two signals: certainly true, and possibly
//! true. A guess whose claims are all certain in it is right without any reasoning by cases, and
//! many conformant plans are of that kind. The generator is therefore asked for such a guess
//! first, under an assumption of its own.
//!
//! The method is incomplete, so it never ends the search: once the assumption is in a core it is
//! given up. It is also given up when it uses up a turn: it succeeds quickly if at all, and its
//! conflicts lead the generator's other searches astray. Nor is it trusted, as these candidates are checked like any other.

use elpis_grounder::ground::Lit;
use rustc_hash::FxHashSet;

use super::{Proposal, Source};
use crate::search::check::{Failure, Fault};
use crate::search::circuit::{Instance, Signal, Template};
use crate::search::guess::generator::Generator;
use crate::search::guess::learn::Learner;
use crate::search::runtime::{Context, Fallible, Query};
use crate::search::split::{Problem, Region, RegionId};

#[derive(Default)]
pub(super) struct Steering {
    /// The generator's mode in which claims must be certain, from the first counterexample on.
    mode: Option<Lit>,
    is_given_up: bool,
    /// The regions whose claims the mode covers.
    steered: FxHashSet<RegionId>,
}

impl Learner for Steering {
    fn learn(
        &mut self,
        failure: &Failure,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<()> {
        let Fault::Counterexample { region, .. } = failure.fault else { return Ok(()) };
        self.is_given_up = self.is_given_up || self.mode.is_none() && has_only_a_budget(problem);
        if !self.is_given_up && self.steered.insert(region) {
            let mode = *self.mode.get_or_insert_with(|| generator.new_mode());
            let template = generator.template(region, problem, context)?;
            require_certainty(mode, &problem.regions[region], &template, generator);
        }
        Ok(())
    }
}

impl Source for Steering {
    fn is_ready(&self) -> bool {
        self.mode.is_some() && !self.is_given_up
    }

    fn propose(
        &mut self,
        query: Query<'_>,
        work: u64,
        problem: &Problem,
        generator: &mut Generator,
        context: &mut Context,
    ) -> Fallible<Proposal> {
        let mode = self.mode.expect("the source is ready");
        let found = generator.solve(Some(mode), query, work)?;
        let is_refuted = found == Some(false) && generator.engine.core().any(|lit| lit == mode);
        if is_refuted || found.is_none() {
            generator.engine.add_clause(&[!mode]);
            generator.reorder(problem);
            self.is_given_up = true;
            return Ok(Proposal::Undecided);
        }
        context.statistics.three_valued += u64::from(found == Some(true));
        Ok(Proposal::of(found, generator, problem))
    }
}

/// Certainty without cases tends to need more than a budget allows. Proving that is a pigeonhole
/// problem, and its constraints go on misleading the generator afterwards.
fn has_only_a_budget(problem: &Problem) -> bool {
    let bounds = problem.counts_of_guesses().filter_map(|rule| Some(rule.sum?.bound));
    bounds.filter(|&bound| bound > 1).min().is_some_and(|least| least > 2)
}

/// Makes the claims of a region certain under `mode`.
fn require_certainty(mode: Lit, region: &Region, template: &Template, generator: &mut Generator) {
    let Generator { engine, circuit, .. } = generator;
    // A choice is unknown, unless the guess itself claims to know it.
    let atoms = template.rules.atom_count();
    let (mut certain, mut possible) = (vec![Signal::FALSE; atoms], vec![Signal::TRUE; atoms]);
    for claim in region.guessed_claims() {
        let bounds = if claim.literal.is_positive() { &mut certain } else { &mut possible };
        bounds[claim.literal.atom().index()] =
            circuit.input(Lit::new(claim.atom, claim.literal.is_positive()));
    }
    let mut instance = Instance::new(region, template, circuit);
    for component in template.components() {
        instance.bound(template, component, [&certain, &possible], circuit);
    }
    let unsteered = circuit.input(!mode);
    for claim in region.guessed_claims() {
        let unknown = circuit.input(claim.atom.negative());
        circuit.require_any(&[unsteered, unknown, instance.certain(claim.literal)], engine);
    }
}
