//! The finest epistemic splitting of a program.
//!
//! Rules that share an objective atom form a module. A module reads another if it has a subjective
//! literal about one of that module's atoms, and modules that read each other form a layer. Rules
//! that neither a hazard nor a subjective atom depends on cannot affect the search and are left out.

use std::ops::Index;

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::{Atom, Rule, RuleId, Rules};
use index_vec::{IndexVec, index_vec};

use crate::search::runtime::key;
use crate::search::theory::{Extractor, Fragment, Hazards, Modules, Slot, SubjectiveId};

key! {
    /// One of the [`Layers`]. Each comes after those that it reads.
    LayerId
}

pub(super) struct Layers<'a> {
    whole: &'a Fragment,
    layers: IndexVec<LayerId, Layer>,
    rules: Groups<RuleId>,
    subjective: Groups<Slot>,
    /// By layer: the other layers that it reads, some of them more than once.
    below: Groups<LayerId>,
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
    pub(super) fn new(whole: &'a Fragment) -> Self {
        let theory = &whole.theory;
        let hazards = Hazards::new(theory);
        let slots = theory.slots();
        let topics = || theory.subjective.iter().map(|k| k.literal.atom());
        let relevant = hazards.exposed(topics());
        let matters = |rule: Rule<'_>| {
            rule.is_constraint() || rule.head.iter().any(|&a| relevant.contains(a))
        };
        let is_subjective = |atom: Atom| slots[atom.index()].is_some();
        let modules = Modules::new(&theory.rules, matters, is_subjective, topics());
        let owner = |slot: Slot| {
            modules.of(theory.subjective[slot].literal.atom()).expect("a topic has a module")
        };

        let mut reads = Vec::new();
        for (module, id) in modules.members() {
            let known =
                theory.rules.get(id).body.iter().filter_map(|lit| slots[lit.atom().index()]);
            reads.extend(known.map(|slot| (module.index(), owner(slot).raw())));
        }
        let components = Components::new(&Groups::new(modules.count(), reads.iter().copied()));
        let count = components.count();
        let reads = reads.iter().map(|&(m, n)| (components.of(m), components.of(n as usize)));
        let members = || modules.members().map(|(module, id)| (components.of(module.index()), id));

        let mut layers = index_vec![Layer::default(); count];
        reads.clone().for_each(|(upper, lower)| layers[upper].guesses |= upper == lower);
        for (layer, id) in members() {
            let rule = theory.rules.get(id);
            layers[layer].rejects |=
                rule.is_constraint() || rule.head.iter().any(|&a| hazards.is_on_rejecting_loop(a));
        }
        let below = reads.filter(|(upper, lower)| upper != lower);
        let below = Groups::new(count, below.map(|(upper, lower)| (upper, LayerId::new(lower))));
        for layer in 0..count {
            let rests_on_settled = below[layer].iter().all(|&lower| layers[lower].settled);
            layers[layer].settled = !layers[layer].guesses && rests_on_settled;
        }
        let own =
            theory.subjective.indices().map(|slot| (components.of(owner(slot).index()), slot));
        let (rules, subjective) = (Groups::scan(count, members()), Groups::new(count, own));
        Self { whole, layers, rules, subjective, below }
    }

    pub(super) fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = LayerId> + ExactSizeIterator + use<> {
        (0..self.layers.len()).map(LayerId::new)
    }

    /// The number of its rules.
    pub(super) fn size(&self, layer: LayerId) -> usize {
        self.rules[layer.index()].len()
    }

    /// The layers that this one reads.
    pub(super) fn below(&self, layer: LayerId) -> impl Iterator<Item = LayerId> {
        self.below[layer.index()].iter().copied()
    }

    pub(super) fn open_below(&self, layer: LayerId) -> impl Iterator<Item = LayerId> {
        self.below(layer).filter(|&lower| !self[lower].settled)
    }

    pub(super) fn settled_feeds_a_guess(&self) -> bool {
        let mut open = self.ids().filter(|&layer| !self[layer].settled);
        open.any(|layer| self.below(layer).any(|lower| self[lower].settled))
    }

    /// The unsettled layers as one fragment, with the settled subjective atoms as its inputs.
    pub(super) fn unsettled(&self) -> Fragment {
        let Fragment { theory, names } = self.whole;
        let mut rest = Fragment::default();
        rest.theory.rules = Rules::with_atoms(theory.rules.atom_count());
        for layer in self.ids() {
            let own = self.subjective[layer.index()].iter();
            let own = own.map(|&slot| (theory.subjective[slot], names.own[slot]));
            if self[layer].settled {
                own.for_each(|(k, id)| rest.add_input(k.atom, id));
            } else {
                own.for_each(|(k, id)| rest.add(k, id));
                let rules = self.rules[layer.index()].iter();
                rules.for_each(|&id| rest.theory.rules.push(theory.rules.get(id)));
            }
        }
        rest
    }

    pub(super) fn cutter(&self) -> Cutter<'_> {
        let extractor = Extractor::new(&self.whole.theory.rules);
        let ids = self.whole.ids_by_atom();
        Cutter { layers: self, extractor, ids, slots: Vec::new(), rules: Vec::new() }
    }
}

impl Index<LayerId> for Layers<'_> {
    type Output = Layer;

    fn index(&self, layer: LayerId) -> &Layer {
        &self.layers[layer]
    }
}

/// Cuts layers out as theories of their own.
pub(super) struct Cutter<'a> {
    layers: &'a Layers<'a>,
    extractor: Extractor<'a>,
    ids: Vec<Option<SubjectiveId>>,
    slots: Vec<Slot>,
    rules: Vec<RuleId>,
}

impl Cutter<'_> {
    pub(super) fn cut(&mut self, members: &[LayerId]) -> Fragment {
        let Self { layers, extractor, ids, slots, rules } = self;
        let Fragment { theory, names } = layers.whole;
        slots.clear();
        slots.extend(members.iter().flat_map(|layer| &layers.subjective[layer.index()]));
        // The grounder's order follows the dependencies, which is a good order to search in.
        slots.sort_unstable_by_key(|&slot| names.own[slot]);
        rules.clear();
        rules.extend(members.iter().flat_map(|layer| &layers.rules[layer.index()]));
        rules.sort_unstable();

        let mut cut = Fragment::default();
        slots.iter().for_each(|&slot| cut.add(theory.subjective[slot], names.own[slot]));
        cut.theory.subjective.iter_mut().for_each(|k| k.atom = extractor.atom(k.atom));
        extractor.add_rules(rules);
        cut.theory.subjective.iter_mut().for_each(|k| k.literal = extractor.lit(k.literal));
        let extract = extractor.finish();
        for (local, atom) in extract.rules.atoms().zip(&extract.origin).skip(slots.len()) {
            ids[atom.index()].into_iter().for_each(|id| cut.add_input(local, id));
        }
        cut.theory.rules = extract.rules;
        cut
    }
}
