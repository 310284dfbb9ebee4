//! Parts that have nothing in common but facts. A program has a world view if each of them has.

use elpis_grounder::graph::{Components, Groups};
use elpis_grounder::ground::{Atom, Knowledge, Lit, Rule, RuleId};
use elpis_grounder::provenance::PlaceId;

use super::excerpt::{Excerpt, recast};

pub(crate) struct Parts<'a> {
    whole: &'a Excerpt,
    by_head: Groups<RuleId>,
    meanings: Vec<Option<Knowledge>>,
    /// By atom: whether nothing but facts derive it. Each part that reads it gets a copy.
    is_shared: Vec<bool>,
    /// Of the graph whose nodes are the atoms and then the rules.
    components: Components,
    rules: Groups<RuleId>,
}

impl<'a> Parts<'a> {
    pub(crate) fn new(whole: &'a Excerpt) -> Self {
        let (by_head, meanings) = (whole.rules_by_head(), whole.meanings());
        let is_fact = |rule: Rule<'_>| !rule.choice && rule.head.len() == 1 && rule.body.is_empty();
        let is_shared = by_head.iter().zip(&meanings).map(|(rules, meaning)| {
            meaning.is_none() && rules.iter().all(|&id| is_fact(whole.rules.get(id)))
        });
        let is_shared: Vec<_> = is_shared.collect();

        let node = |id: RuleId| is_shared.len() + id.index();
        let in_rules = whole
            .rules
            .enumerate()
            .flat_map(|(id, rule)| atoms(rule).map(move |it| (node(id), it)));
        let edges = in_rules.chain(whole.knowledge.iter().map(|it| (it.atom.index(), it.about)));
        let edges = edges.map(|(node, atom)| (node, atom.index())).filter(|it| !is_shared[it.1]);
        let both_ways = edges.flat_map(|(a, b)| [(a, b as u32), (b, a as u32)]);
        let components =
            Components::new(&Groups::new(is_shared.len() + whole.rules.len(), both_ways));

        let own = whole
            .rules
            .enumerate()
            .filter(|(_, it)| !is_fact(*it) || !is_shared[it.head[0].index()]);
        let rules =
            Groups::new(components.count(), own.map(|(id, _)| (components.of(node(id)), id)));
        Self { whole, by_head, meanings, is_shared, components, rules }
    }

    /// The rules of each part, smallest first.
    pub(crate) fn all(&self) -> Vec<&[RuleId]> {
        let mut all: Vec<_> = self.rules.iter().filter(|rules| !rules.is_empty()).collect();
        all.sort_by_key(|rules| (rules.len(), rules[0]));
        all
    }

    /// The part of an atom, in which it is the first.
    pub(crate) fn around(&self, atom: Atom) -> Excerpt {
        self.copy(Some(atom), &[&self.rules[self.components.of(atom.index())]])
    }

    /// The parts that have a rule of one of these places, which are in order.
    pub(crate) fn containing(&self, places: &[PlaceId]) -> Excerpt {
        let is_wanted = |place| places.binary_search(&place).is_ok();
        let all = self.whole.rules.enumerate().map(|it| it.0);
        let rules = all.filter(|&id| self.whole.place(id).is_some_and(is_wanted));
        let mut parts: Vec<_> =
            rules.map(|id| self.components.of(self.is_shared.len() + id.index())).collect();
        parts.sort_unstable();
        parts.dedup();
        self.join(&parts.into_iter().map(|part| &self.rules[part]).collect::<Vec<_>>())
    }

    /// Some parts, over atoms of their own.
    pub(crate) fn join(&self, parts: &[&[RuleId]]) -> Excerpt {
        self.copy(None, parts)
    }

    fn copy(&self, first: Option<Atom>, parts: &[&[RuleId]]) -> Excerpt {
        let local = vec![None; self.is_shared.len()];
        let (atoms, excerpt, buffers) = Default::default();
        let mut copy = Copier { whole: self.whole, local, atoms, excerpt, buffers };
        first.map(|atom| copy.atom(atom));
        parts.iter().copied().flatten().for_each(|&id| copy.rule(id));
        // The list of atoms grows meanwhile, by what knowledge is about.
        let mut next = 0;
        while let Some(&atom) = copy.atoms.get(next) {
            next += 1;
            if let Some(it) = self.meanings[atom.index()] {
                let (atom, about) = (copy.atom(it.atom), copy.atom(it.about));
                copy.excerpt.knowledge.push(Knowledge { atom, about, ..it });
            } else if self.is_shared[atom.index()] {
                self.by_head[atom.index()].iter().for_each(|&id| copy.rule(id));
            }
        }
        let origin = copy.atoms.iter().map(|atom| self.whole.origin[atom.index()]).collect();
        Excerpt { origin, ..copy.excerpt }
    }
}

struct Copier<'a> {
    whole: &'a Excerpt,
    /// By atom of the whole: its number in the copy.
    local: Vec<Option<Atom>>,
    /// The other way round.
    atoms: Vec<Atom>,
    excerpt: Excerpt,
    buffers: (Vec<Atom>, Vec<Lit>),
}

impl Copier<'_> {
    fn atom(&mut self, atom: Atom) -> Atom {
        *self.local[atom.index()].get_or_insert_with(|| {
            self.atoms.push(atom);
            self.excerpt.rules.new_atom()
        })
    }

    fn rule(&mut self, id: RuleId) {
        let (rule, (mut head, mut body)) =
            (self.whole.rules.get(id), std::mem::take(&mut self.buffers));
        head.clear();
        head.extend(rule.head.iter().map(|&atom| self.atom(atom)));
        body.clear();
        body.extend(rule.body.iter().map(|lit| Lit::new(self.atom(lit.atom()), lit.is_positive())));
        self.excerpt.push(recast(rule, &head, &body), self.whole.place(id));
        self.buffers = (head, body);
    }
}

fn atoms(rule: Rule<'_>) -> impl Iterator<Item = Atom> {
    rule.head.iter().copied().chain(rule.body.iter().map(|lit| lit.atom()))
}
