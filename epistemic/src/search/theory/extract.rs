//! Copies some rules of a program under dense atom numbers, at a cost proportional to the copy.

use elpis_grounder::ground::{Atom, Lit, Rule, RuleId, Rules};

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
    head: Vec<Atom>,
    body: Vec<Lit>,
}

impl<'a> Extractor<'a> {
    pub(crate) fn new(source: &'a Rules) -> Self {
        let local = vec![None; source.atom_count()];
        Self { source, local, extract: Extract::default(), head: Vec::new(), body: Vec::new() }
    }

    pub(crate) fn add_rules(&mut self, ids: &[RuleId]) {
        let (mut head, mut body) = (std::mem::take(&mut self.head), std::mem::take(&mut self.body));
        for &id in ids {
            let mut rule: Rule<'_> = self.source.get(id);
            body.clear();
            body.extend(rule.body.iter().map(|&lit| self.lit(lit)));
            head.clear();
            head.extend(rule.head.iter().map(|&atom| self.atom(atom)));
            (rule.head, rule.body) = (&head, &body);
            self.extract.rules.push(rule);
        }
        (self.head, self.body) = (head, body);
    }

    /// The local number of an atom, which gets one if it has none.
    pub(crate) fn atom(&mut self, atom: Atom) -> Atom {
        *self.local[atom.index()].get_or_insert_with(|| {
            self.extract.origin.push(atom);
            self.extract.rules.new_atom()
        })
    }

    pub(crate) fn lit(&mut self, lit: Lit) -> Lit {
        Lit::new(self.atom(lit.atom()), lit.is_positive())
    }

    /// Hands out what was added, and starts a new extract.
    pub(crate) fn finish(&mut self) -> Extract {
        self.extract.origin.iter().for_each(|atom| self.local[atom.index()] = None);
        std::mem::take(&mut self.extract)
    }
}
