//! The finest epistemic splitting of a program.
//!
//! Rules that share an objective atom form a module. A module reads another if it has a subjective
//! literal about one of that module's atoms, and modules that read each other form a layer. Rules
//! that neither a hazard nor a subjective atom depends on cannot affect the search and are left out.

use std::ops::{Index, Range};

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::{Atom, Rule, RuleId, Rules};

use crate::search::structure::{Extractor, Hazards, Modules};
use crate::search::theory::{Subjective, SubjectiveId, Theory};

/// The layers of a theory, numbered so that each comes after those it reads.
pub(super) struct Layers<'a> {
    theory: &'a Theory,
    layers: Vec<Layer>,
    rules: Groups<RuleId>,
    subjective: Groups<&'a Subjective>,
    /// By layer: the other layers that it reads, some of them more than once.
    below: Groups<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Layer {
    /// It reads its own subjective atoms.
    pub(super) guesses: bool,
    /// It holds a constraint or a rejecting loop.
    pub(super) rejects: bool,
    /// Neither it nor any layer below guesses, so it is the same in every world view.
    pub(super) settled: bool,
}

impl<'a> Layers<'a> {
    pub(super) fn new(theory: &'a Theory) -> Self {
        let hazards = Hazards::new(theory);
        let meanings = theory.meanings();
        let topics = || theory.subjective.iter().map(|k| k.literal.atom());
        let relevant = hazards.exposed(topics());
        let matters =
            |rule: Rule<'_>| rule.is_constraint() || rule.head.iter().any(|a| relevant[a.index()]);
        let is_subjective = |atom: Atom| meanings[atom.index()].is_some();
        let modules = Modules::new(&theory.rules, matters, is_subjective, topics());
        let owner = |k: &Subjective| modules.of(k.literal.atom()).expect("a topic has a module");

        let members =
            || (0..modules.count()).flat_map(|m| modules.rules(m).iter().map(move |&id| (m, id)));
        let mut reads = Vec::new();
        for (module, id) in members() {
            let known =
                theory.rules.get(id).body.iter().filter_map(|lit| meanings[lit.atom().index()]);
            reads.extend(known.map(|k| (module, owner(k) as u32)));
        }
        let components = Components::new(&Groups::new(modules.count(), reads.iter().copied()));
        let count = components.count();
        let reads = reads.iter().map(|&(m, n)| (components.of(m), components.of(n as usize)));

        let mut layers = vec![Layer::default(); count];
        reads.clone().for_each(|(upper, lower)| layers[upper].guesses |= upper == lower);
        for (module, id) in members() {
            let rule = theory.rules.get(id);
            layers[components.of(module)].rejects |=
                rule.is_constraint() || rule.head.iter().any(|&a| hazards.is_on_rejecting_loop(a));
        }
        let below = Groups::new(count, reads.filter(|(upper, lower)| upper != lower));
        for layer in 0..count {
            let rests_on_settled = below[layer].iter().all(|&lower| layers[lower].settled);
            layers[layer].settled = !layers[layer].guesses && rests_on_settled;
        }
        Self {
            theory,
            layers,
            rules: Groups::new(count, members().map(|(module, id)| (components.of(module), id))),
            subjective: Groups::new(
                count,
                theory.subjective.iter().map(|k| (components.of(owner(k)), k)),
            ),
            below,
        }
    }

    pub(super) fn ids(&self) -> Range<usize> {
        0..self.layers.len()
    }

    /// The unsettled layers that this one reads.
    pub(super) fn open_below(&self, layer: usize) -> impl Iterator<Item = usize> {
        self.below[layer].iter().copied().filter(|&lower| !self[lower].settled)
    }

    pub(super) fn settled_feeds_a_guess(&self) -> bool {
        let mut open = self.ids().filter(|&layer| !self[layer].settled);
        open.any(|layer| self.below[layer].iter().any(|&lower| self[lower].settled))
    }

    /// The unsettled layers as one theory, with the settled subjective atoms as its inputs.
    pub(super) fn unsettled(&self) -> Theory {
        let rules = Rules::with_atoms(self.theory.rules.atom_count());
        let mut rest = Theory { rules, ..Theory::default() };
        for layer in self.ids() {
            if self[layer].settled {
                rest.inputs.extend(self.subjective[layer].iter().map(|k| (k.atom, k.id)));
            } else {
                self.rules[layer].iter().for_each(|&id| rest.rules.push(self.theory.rules.get(id)));
                rest.subjective.extend(self.subjective[layer].iter().copied());
            }
        }
        rest
    }

    pub(super) fn cutter(&self) -> Cutter<'_> {
        let extractor = Extractor::new(&self.theory.rules);
        Cutter { layers: self, extractor, ids: self.theory.ids_by_atom(), rules: Vec::new() }
    }
}

impl Index<usize> for Layers<'_> {
    type Output = Layer;

    fn index(&self, layer: usize) -> &Layer {
        &self.layers[layer]
    }
}

/// Cuts layers out as theories of their own.
pub(super) struct Cutter<'a> {
    layers: &'a Layers<'a>,
    extractor: Extractor<'a>,
    ids: Vec<Option<SubjectiveId>>,
    rules: Vec<RuleId>,
}

impl Cutter<'_> {
    pub(super) fn cut(&mut self, members: &[usize]) -> Theory {
        let Self { layers, extractor, ids, rules } = self;
        let own = members.iter().flat_map(|&layer| &layers.subjective[layer]);
        let mut subjective: Vec<Subjective> = own.map(|&&k| k).collect();
        // The grounder's order follows the dependencies, which is a good order to search in.
        subjective.sort_unstable_by_key(|k| k.id.index());
        subjective.iter_mut().for_each(|k| k.atom = extractor.atom(k.atom));
        rules.clear();
        rules.extend(members.iter().flat_map(|&layer| &layers.rules[layer]));
        rules.sort_unstable();
        extractor.add_rules(rules);
        subjective.iter_mut().for_each(|k| k.literal = extractor.lit(k.literal));

        let extract = extractor.finish();
        let foreign = extract.rules.atoms().zip(&extract.origin).skip(subjective.len());
        let inputs =
            foreign.filter_map(|(local, atom)| Some((local, ids[atom.index()]?))).collect();
        Theory { rules: extract.rules, subjective, inputs }
    }
}
