//! Groups of rules that share no atom, but for those of a boundary.
//!
//! Once the boundary atoms have values, the answer sets of the program are the products of the
//! answer sets of its modules.

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Atom, Rule, RuleId, Rules};

use super::UnionFind;
use crate::search::runtime::key;

key! {
    /// One of the [`Modules`].
    ModuleId
}

pub(crate) struct Modules {
    of: Vec<Option<u32>>,
    rules: Groups<RuleId>,
}

impl Modules {
    /// The modules of the rules that are `included`. Each of the `extra` atoms gets a module even
    /// if no rule mentions it, and a rule with boundary atoms alone is a module of its own.
    pub(crate) fn new(
        rules: &Rules,
        included: impl Fn(Rule<'_>) -> bool,
        is_boundary: impl Fn(Atom) -> bool,
        extra: impl IntoIterator<Item = Atom>,
    ) -> Self {
        let mut sets = UnionFind::new(rules.atom_count());
        let mut anchors = Vec::with_capacity(rules.len());
        for (id, rule) in rules.enumerate().filter(|&(_, rule)| included(rule)) {
            let atoms = rule.head.iter().copied().chain(rule.body.iter().map(|lit| lit.atom()));
            let mut anchor = None;
            for atom in atoms.filter(|&atom| !is_boundary(atom)) {
                sets.union(anchor.get_or_insert(atom).index(), atom.index());
            }
            anchors.push((anchor, id));
        }

        let mut of = vec![None; rules.atom_count()];
        let mut count = 0;
        let mut number = |anchor: Option<usize>| {
            let module = anchor.map_or(count, |atom| *of[sets.find(atom)].get_or_insert(count));
            count += u32::from(module == count);
            module as usize
        };
        let members = anchors.into_iter().map(|(anchor, id)| (number(anchor.map(Atom::index)), id));
        let members: Vec<_> = members.map(|(module, id)| (module as u32, id)).collect();
        for atom in extra.into_iter().filter(|&atom| !is_boundary(atom)) {
            number(Some(atom.index()));
        }
        for atom in 0..of.len() {
            of[atom] = of[sets.find(atom)];
        }
        let members = members.iter().map(|&(module, id)| (module as usize, id));
        Self { of, rules: Groups::scan(count as usize, members) }
    }

    pub(crate) fn count(&self) -> usize {
        self.rules.keys().len()
    }

    /// The module of an atom. Boundary atoms and unused ones have none.
    pub(crate) fn of(&self, atom: Atom) -> Option<ModuleId> {
        self.of[atom.index()].map(ModuleId::from_raw)
    }

    pub(crate) fn rules(&self, module: ModuleId) -> &[RuleId] {
        &self.rules[module.index()]
    }

    /// Each rule with its module, module by module.
    pub(crate) fn members(&self) -> impl Iterator<Item = (ModuleId, RuleId)> + Clone {
        let modules = self.rules.keys().map(ModuleId::new);
        modules.flat_map(|module| self.rules(module).iter().map(move |&id| (module, id)))
    }
}
