//! Some rules of a traced program, each with its place.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Knowledge, Lit, Rule, RuleId, Rules};
use elpis_grounder::provenance::{PlaceId, Provenance};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Excerpt {
    pub(crate) rules: Rules,
    /// By rule. One without a place is always in force.
    pub(super) places: Vec<Option<PlaceId>>,
    pub(crate) knowledge: Vec<Knowledge>,
    /// By atom: its number in the traced program.
    pub(crate) origin: Vec<Atom>,
}

/// Whether the rules of a place are in force.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Switch {
    On,
    Off,
    /// Either way, as the solver likes.
    Free,
}

/// The rules that are not off. Each free place has a new atom in its bodies, and in no head.
pub(crate) struct Assembly {
    pub(crate) rules: Rules,
    /// In the order of the places.
    pub(crate) switches: Vec<(PlaceId, Atom)>,
}

impl Excerpt {
    /// The rules that are `wanted`, over the atoms of the traced program.
    pub(crate) fn of(
        provenance: &Provenance,
        wanted: impl Fn(Rule<'_>, Option<PlaceId>) -> bool,
    ) -> Self {
        let all = provenance.program().rules();
        let mut excerpt = Self {
            rules: Rules::with_atoms(all.atom_count()),
            places: Vec::new(),
            knowledge: provenance.program().knowledge().to_vec(),
            origin: all.atoms().collect(),
        };
        for (rule, &place) in all.iter().zip(provenance.places_by_rule()) {
            // The grounder merges choices with one body, which would tie unrelated atoms together.
            if rule.choice && rule.body.len() <= 1 && wanted(rule, place) {
                rule.head
                    .chunks(1)
                    .for_each(|head| excerpt.push(recast(rule, head, rule.body), place));
            } else if wanted(rule, place) {
                excerpt.push(rule, place);
            }
        }
        excerpt
    }

    pub(crate) fn whole(provenance: &Provenance) -> Self {
        Self::of(provenance, |_, _| true)
    }

    /// The same atoms, and no rule.
    pub(crate) fn without_rules(&self) -> Self {
        Self {
            rules: Rules::with_atoms(self.rules.atom_count()),
            origin: self.origin.clone(),
            ..Self::default()
        }
    }

    /// Makes an atom that the traced program lacks.
    pub(crate) fn new_atom(&mut self) -> Atom {
        let atom = self.rules.new_atom();
        self.origin.push(atom);
        atom
    }

    pub(crate) fn push(&mut self, rule: Rule<'_>, place: Option<PlaceId>) {
        self.rules.push(rule);
        self.places.push(place);
    }

    /// Each rule that has a place.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (PlaceId, Rule<'_>)> {
        self.iter().filter_map(|(rule, place)| Some((place?, rule)))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Rule<'_>, Option<PlaceId>)> {
        self.rules.iter().zip(self.places.iter().copied())
    }

    /// The places of the rules, in order and each once.
    pub(crate) fn places(&self) -> Vec<PlaceId> {
        let mut places: Vec<_> = self.places.iter().flatten().copied().collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    pub(crate) fn place(&self, rule: RuleId) -> Option<PlaceId> {
        self.places[rule.index()]
    }

    /// By atom: the rules that have it in the head.
    pub(crate) fn rules_by_head(&self) -> Groups<RuleId> {
        let all = self.rules.enumerate();
        let heads = all.flat_map(|(id, rule)| rule.head.iter().map(move |it| (it.index(), id)));
        Groups::new(self.rules.atom_count(), heads)
    }

    /// By atom: the knowledge that it stands for, if any.
    pub(crate) fn meanings(&self) -> Vec<Option<Knowledge>> {
        let mut meanings = vec![None; self.rules.atom_count()];
        self.knowledge.iter().for_each(|&it| meanings[it.atom.index()] = Some(it));
        meanings
    }

    pub(crate) fn assemble(&self, switch: impl Fn(PlaceId) -> Switch) -> Assembly {
        let mut rules = Rules::with_atoms(self.rules.atom_count());
        let (mut switches, mut body) = (FxHashMap::default(), Vec::<Lit>::new());
        for (rule, place) in self.iter() {
            let Some(place) = place.filter(|&place| switch(place) != Switch::On) else {
                rules.push(rule);
                continue;
            };
            if switch(place) == Switch::Off {
                continue;
            }
            body.clear();
            body.push(switches.entry(place).or_insert_with(|| rules.new_atom()).positive());
            if let Some(weighted) = rule.sum {
                let sum = [rules.new_atom()];
                rules.push(Rule::new(&sum, rule.body).with_sum(weighted.bound, weighted.weights));
                body.push(sum[0].positive());
            } else {
                body.extend(rule.body);
            }
            rules.push(if rule.choice { Rule::choice } else { Rule::new }(rule.head, &body));
        }
        let mut switches: Vec<_> = switches.into_iter().collect();
        switches.sort_unstable();
        Assembly { rules, switches }
    }

    /// The bytes held, near enough.
    pub(crate) fn memory(&self) -> usize {
        self.rules.memory() + size_of_val(&self.places[..]) + size_of_val(&self.origin[..])
    }
}

/// The `l` of `K l`.
pub(crate) fn topic(knowledge: Knowledge) -> Lit {
    Lit::new(knowledge.about, knowledge.negations != 1)
}

/// A rule of the same form and weights, over other atoms.
pub(super) fn recast<'a>(mut rule: Rule<'a>, head: &'a [Atom], body: &'a [Lit]) -> Rule<'a> {
    (rule.head, rule.body) = (head, body);
    rule
}
