//! The 0-approximation of Son and Baral: three-valued propagation in place of reasoning by cases.
//!
//! An instance with every choice unknown gives each atom two signals: certainly true, and possibly
//! true. A guess whose claims are all certain in it is right, and many conformant plans are of that
//! kind. Other world views are lost, so the generator that learns this is incomplete. Nor is it
//! trusted, as its candidates are checked like any other.

use elpis_grounder::ground::Lit;

use super::{Learner, Lesson, Readiness};
use crate::search::check::Fault;
use crate::search::circuit::{Signal, Template};
use crate::search::guess::generator::Generator;
use crate::search::runtime::Fallible;
use crate::search::split::{Problem, Region};

#[derive(Default)]
pub(crate) struct Approximation {
    /// How many of the refuted regions it has covered.
    covered: usize,
}

impl Approximation {
    /// Certainty without cases tends to need more than a budget allows, and proving that is a
    /// pigeonhole problem. The steps of a plan allow one action each, and a budget more.
    pub(crate) fn is_promising(problem: &Problem) -> bool {
        let bounds = problem.counts_of_guesses().filter_map(|rule| Some(rule.sum?.bound));
        bounds.filter(|&bound| bound > 1).min().is_none_or(|least| least == 2)
    }
}

impl Learner for Approximation {
    fn learn(&mut self, _: &Fault, _: &mut Lesson<'_>) -> Fallible<()> {
        Ok(())
    }

    fn prepare(&mut self, _: u64, lesson: &mut Lesson<'_>) -> Fallible<Readiness> {
        for &id in &lesson.refuted[self.covered..] {
            require_certainty(&lesson.problem.regions[id], lesson.template(id)?, lesson.generator);
            self.covered += 1;
        }
        Ok(Readiness::Added)
    }
}

fn require_certainty(region: &Region, template: &Template, generator: &mut Generator) {
    let Generator { engine, circuit, .. } = generator;
    // A choice is unknown, unless the guess itself claims to know it.
    let atoms = template.rules.atom_count();
    let (mut certain, mut possible) = (vec![Signal::FALSE; atoms], vec![Signal::TRUE; atoms]);
    for claim in region.tested_claims(true) {
        let bounds = if claim.literal.is_positive() { &mut certain } else { &mut possible };
        bounds[claim.literal.atom().index()] =
            circuit.input(Lit::new(claim.atom, claim.literal.is_positive()));
    }
    let mut instance = region.instance(circuit);
    for component in template.components() {
        instance.bound(template, component, [&certain, &possible], circuit);
    }
    for claim in region.tested_claims(true) {
        let unknown = circuit.input(claim.atom.negative());
        circuit.require_any(&[unknown, instance.certain(claim.literal)], engine);
    }
}
