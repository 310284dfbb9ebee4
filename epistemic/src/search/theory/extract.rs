//! Copies some rules of a program under dense atom numbers, at a cost proportional to the copy.

use elpis_grounder::ground::{Atom, Lit, RuleId, Rules};

/// Rules over atoms of their own.
#[derive(Default)]
pub(crate) struct Extract {
    pub(crate) rules: Rules,
    /// By local atom: the atom that it came from.
    pub(crate) origin: Vec<Atom>,
}

impl Extract {
    /// A local literal, over the atom that it came from.
    pub(crate) fn outer(&self, lit: Lit) -> Lit {
        Lit::new(self.origin[lit.atom().index()], lit.is_positive())
    }
}

pub(crate) struct Extractor<'a> {
    source: &'a Rules,
    local: Vec<Option<Atom>>,
    extract: Extract,
}

impl<'a> Extractor<'a> {
    pub(crate) fn new(source: &'a Rules) -> Self {
        let local = vec![None; source.atom_count()];
        Self { source, local, extract: Extract::default() }
    }

    pub(crate) fn add_rules(&mut self, ids: &[RuleId]) {
        let Self { source, local, extract: Extract { rules, origin } } = self;
        rules.reserve(ids.len());
        for &id in ids {
            rules.push_renamed(source.get(id), |atom| number(atom, local, origin));
        }
    }

    /// The local number of an atom, which gets one if it has none.
    pub(crate) fn atom(&mut self, atom: Atom) -> Atom {
        number(atom, &mut self.local, &mut self.extract.origin)
    }

    pub(crate) fn lit(&mut self, lit: Lit) -> Lit {
        Lit::new(self.atom(lit.atom()), lit.is_positive())
    }

    /// Hands out what was added, and starts a new extract.
    pub(crate) fn finish(&mut self) -> Extract {
        self.extract.origin.iter().for_each(|atom| self.local[atom.index()] = None);
        self.extract.rules.grow_atoms(self.extract.origin.len());
        std::mem::take(&mut self.extract)
    }
}

#[inline]
fn number(atom: Atom, local: &mut [Option<Atom>], origin: &mut Vec<Atom>) -> Atom {
    *local[atom.index()].get_or_insert_with(|| {
        origin.push(atom);
        Atom::from_index(origin.len() - 1)
    })
}
