//! Regions: the rules whose atoms can differ among the answer sets of one candidate.
//!
//! Once the definable atoms have their values, what is left falls into independent modules. Each one
//! that a subjective atom speaks of is a region with a solver of its own, so that a failure is
//! blamed on the inputs of one region rather than on the whole guess.

use std::sync::OnceLock;

use elpis_grounder::graph::{AtomComponents, Edges, Groups};
use elpis_grounder::ground::{Atom, Lit, Rule};
use index_vec::IndexVec;

use super::Role;
use crate::search::circuit::{Circuit, Instance, Template};
use crate::search::runtime::{AtomSet, Objective, key};
use crate::search::theory::{Extract, Extractor, ModuleId, Modules, Slot, Theory};

key! {
    /// One of the regions of a problem.
    RegionId
}

/// Rules over atoms that are not definable, and the subjective atoms about them.
pub(crate) struct Region {
    pub(crate) extract: Extract,
    /// The local atoms that take their values from the candidate, in order.
    pub(crate) inputs: Vec<Atom>,
    pub(crate) claims: Vec<Claim>,
    /// What its answer sets cost, on the priorities of the problem. Empty if they cost nothing.
    pub(crate) objective: Objective,
    /// The heads of choice rules and disjunctions, and the atoms that are negated on a loop.
    choices: OnceLock<Vec<Atom>>,
    template: OnceLock<Box<Template>>,
}

/// A subjective atom, as its region sees it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Claim {
    pub(crate) slot: Slot,
    /// Its atom in the problem.
    pub(crate) atom: Atom,
    /// What it says is known, over the region's atoms.
    pub(crate) literal: Lit,
    pub(crate) role: Role,
}

impl Region {
    /// The inputs as they stand in an answer set of the whole problem.
    pub(crate) fn inputs_in(&self, answer_set: &AtomSet) -> Vec<Lit> {
        let holds = |atom: Atom| answer_set.contains(self.extract.origin[atom.index()]);
        self.inputs.iter().map(|&atom| Lit::new(atom, holds(atom))).collect()
    }

    /// The atoms whose values, together with the inputs, tell all answer sets apart.
    pub(crate) fn choices(&self) -> &[Atom] {
        self.choices.get_or_init(|| {
            let rules = &self.extract.rules;
            let components = AtomComponents::new(rules, Edges::All, []);
            let mut choices = AtomSet::new(rules.atom_count());
            for rule in rules.iter() {
                let negated =
                    rule.body.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.atom());
                let looped =
                    negated.filter(|&a| rule.head.iter().any(|&h| components.together(h, a)));
                let chosen = rule.head.iter().filter(|_| rule.choice || rule.head.len() > 1);
                looped.chain(chosen.copied()).for_each(|atom| choices.set(atom, true));
            }
            choices.iter().collect()
        })
    }

    /// Its rules, laid out for copying.
    pub(crate) fn template(&self) -> &Template {
        self.template.get_or_init(|| Box::new(Template::new(&self.extract.rules, &self.inputs)))
    }

    /// A copy that is yet to be evaluated, whose inputs are the atoms of the problem.
    pub(crate) fn instance(&self, circuit: &mut Circuit) -> Instance {
        let mut instance = Instance::without_inputs(self.template());
        for &atom in &self.inputs {
            instance.set(atom, circuit.input(self.extract.outer(atom.positive())));
        }
        instance
    }

    /// The claims that are tested if they are guessed to have this value.
    pub(crate) fn tested_claims(&self, value: bool) -> impl Iterator<Item = &Claim> {
        self.claims.iter().filter(move |claim| claim.role.is_tested(value))
    }

    pub(super) fn memory(&self) -> usize {
        size_of::<Self>() + self.extract.rules.memory() + size_of_val(&self.claims[..])
    }
}

/// The regions of a theory. Unless they are to be `split`, there is at most one.
pub(super) fn find(
    theory: &Theory,
    definable: &AtomSet,
    roles: &IndexVec<Slot, Role>,
    split: bool,
) -> IndexVec<RegionId, Region> {
    let is_definable = |atom: Atom| definable.contains(atom);
    let varies = |rule: Rule<'_>| match rule.head {
        [] => !rule.body.iter().all(|lit| is_definable(lit.atom())),
        [head, ..] => !is_definable(*head),
    };
    let topic = |slot: Slot| theory.subjective[slot].literal.atom();
    let tested = || roles.indices().filter(|&slot| !is_definable(topic(slot)));
    if tested().next().is_none() {
        return IndexVec::new();
    }
    let modules = Modules::new(&theory.rules, varies, is_definable, tested().map(topic));
    let group = |module: ModuleId| if split { module.index() } else { 0 };
    let slots = tested().filter_map(|slot| Some((group(modules.of(topic(slot))?), slot)));
    let slots = Groups::new(modules.count(), slots);
    let rules = Groups::scan(modules.count(), modules.members().map(|(m, id)| (group(m), id)));

    let mut extractor = Extractor::new(&theory.rules);
    let claimed = slots.iter().zip(rules.iter()).filter(|(slots, _)| !slots.is_empty());
    let regions = claimed.map(|(slots, rules)| {
        extractor.add_rules(rules);
        let claims = slots.iter().map(|&slot| {
            let k = theory.subjective[slot];
            Claim { slot, atom: k.atom, literal: extractor.lit(k.literal), role: roles[slot] }
        });
        let claims = claims.collect();
        let extract = extractor.finish();
        let inputs = extract.rules.atoms().filter(|a| is_definable(extract.origin[a.index()]));
        Region {
            inputs: inputs.collect(),
            extract,
            claims,
            objective: Vec::new(),
            choices: OnceLock::new(),
            template: OnceLock::new(),
        }
    });
    regions.collect()
}
