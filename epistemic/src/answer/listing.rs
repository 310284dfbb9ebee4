//! The atoms that answers may list, in the order in which they are listed.
//!
//! Each list is sorted once, when it is first needed. An answer then only filters it.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock, Weak};

use elpis_grounder::Sources;
use elpis_grounder::ground::{self, Lit, Subjective};

use super::Symbol;
use crate::limits::{Meter, Share};

/// Sorting this part of a list takes about as long as going over all of it.
const FEW: usize = 64;

/// A ground program with its sorted lists.
pub(crate) struct Listing {
    pub(crate) ground: Arc<ground::Program>,
    /// Tells which input it is from, and does not keep the texts alive.
    pub(crate) sources: Weak<Sources>,
    shown: OnceLock<Vec<Shown>>,
    subjective: OnceLock<Vec<Subjective>>,
    /// Keeps the program's memory on the meter for as long as an answer refers to it.
    memory: Share,
}

/// A shown symbol, and the literal that shows it. One without a literal is always shown.
pub(super) type Shown = (elpis_grounder::Symbol, Option<Lit>);

impl Listing {
    pub(crate) fn new(ground: Arc<ground::Program>, sources: &Arc<Sources>, meter: &Meter) -> Self {
        let memory = meter.share(ground.memory());
        let sources = Arc::downgrade(sources);
        Self { ground, sources, shown: OnceLock::new(), subjective: OnceLock::new(), memory }
    }

    pub(super) fn symbol(&self, id: elpis_grounder::Symbol) -> Symbol<'_> {
        Symbol::new(self.ground.symbols(), id)
    }

    pub(super) fn shown(&self) -> &[Shown] {
        self.shown.get_or_init(|| self.sorted(self.unsorted()))
    }

    /// The shown symbols whose literal is chosen.
    pub(super) fn select(&self, is_chosen: impl Fn(Option<Lit>) -> bool) -> Vec<Symbol<'_>> {
        let (is_kept, symbol) = (|it: &Shown| is_chosen(it.1), |it: Shown| self.symbol(it.0));
        let all = self.ground.always_shown().len() + self.ground.shown().len();
        // The actions of a plan are a tiny part of those that can be shown.
        if self.shown.get().is_none() && self.unsorted().filter(is_kept).count() < all / FEW {
            return self.sorted(self.unsorted().filter(is_kept)).into_iter().map(symbol).collect();
        }
        self.shown().iter().copied().filter(is_kept).map(symbol).collect()
    }

    fn unsorted(&self) -> impl Iterator<Item = Shown> {
        let always = self.ground.always_shown().iter().map(|&id| (id, None));
        always.chain(self.ground.shown().iter().map(|&(id, lit)| (id, Some(lit))))
    }

    fn sorted(&self, shown: impl Iterator<Item = Shown>) -> Vec<Shown> {
        let mut shown: Vec<_> = shown.collect();
        // The stable sort gains from the sorted runs in which a grounder derives atoms.
        shown.sort_by(|a, b| self.symbol(a.0).cmp_as_listed(self.symbol(b.0)));
        shown
    }

    pub(super) fn subjective(&self) -> &[Subjective] {
        self.subjective.get_or_init(|| {
            let class = |atom: &Subjective| (atom.modality, Reverse(atom.negations));
            let mut atoms = self.ground.subjective().to_vec();
            atoms.sort_by(|a, b| {
                let by_symbol = || self.symbol(a.symbol).cmp_as_listed(self.symbol(b.symbol));
                class(a).cmp(&class(b)).then_with(by_symbol)
            });
            atoms
        })
    }

    /// Frees the rules, if nothing else refers to the program.
    pub(super) fn release_rules(self: &mut Arc<Self>) {
        let Some(Self { ground, memory, .. }) = Arc::get_mut(self) else { return };
        let Some(ground) = Arc::get_mut(ground) else { return };
        drop(ground.take_rules());
        memory.resize(ground.memory());
    }
}
