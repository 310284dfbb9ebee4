//! One answer set that settles a question.

use std::sync::Arc;

use elpis_grounder::ground::{Atom, Lit, Subjective};
use elpis_grounder::provenance::PlaceId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::remark::{Remark, list};
use crate::answer::{SubjectiveAtom, Symbol};
use crate::explain::ground::{Excerpt, choices_under};
use crate::input::Traced;

/// How many atoms are taken in at a glance.
const SHORT: usize = 12;

#[derive(Clone)]
pub(crate) struct Witness {
    pub(super) traced: Arc<Traced>,
    shown: Vec<elpis_grounder::Symbol>,
    choices: Vec<elpis_grounder::Symbol>,
    /// The atom in question.
    about: Option<elpis_grounder::Symbol>,
}

impl Witness {
    /// Reads an answer set of the `whole` traced program that settles a question `about` an atom.
    pub(crate) fn new(
        traced: &Arc<Traced>,
        whole: &Excerpt,
        about: Atom,
        holds: impl Fn(Lit) -> bool,
    ) -> Self {
        let (program, names) = (traced.provenance.program(), traced.provenance.names());
        let sometimes = program.shown().iter().filter(|it| holds(it.1)).map(|it| it.0);
        let choices = choices_under(whole, about).into_iter();
        let choices = choices.filter(|it| holds(it.positive())).filter_map(|it| names[it.index()]);
        let [shown, choices] =
            [sometimes.chain(program.always_shown().to_vec()).collect(), choices.collect()].map(
                |mut ids: Vec<_>| {
                    let symbol = |id| Symbol::new(program.symbols(), id);
                    ids.sort_by(|&a, &b| symbol(a).cmp_as_listed(symbol(b)));
                    ids
                },
            );
        let about = names.get(about.index()).copied().flatten();
        Self { traced: Arc::clone(traced), shown, choices, about }
    }

    pub(super) fn shown(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        symbols(&self.traced, &self.shown)
    }

    pub(super) fn choices(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        symbols(&self.traced, &self.choices)
    }

    /// What bears on the question comes first, since the rest may be long and is cut.
    pub(super) fn remark(&self, title: String) -> Remark<'_> {
        let chosen: FxHashSet<_> = self.choices.iter().collect();
        let mut shown = self.shown.clone();
        shown.sort_by_key(|it| (Some(*it) != self.about, !chosen.contains(it)));
        let mut details = vec![match shown.is_empty() {
            true => "(it shows no atom)".into(),
            false => list(symbols(&self.traced, &shown), " "),
        }];
        // In a short answer set that shows them all, they are in plain sight.
        let is_plain = shown.len() <= SHORT && self.choices.iter().all(|it| shown.contains(it));
        if !is_plain && !self.choices.is_empty() {
            details[0].insert_str(0, if shown.is_empty() { "" } else { "it shows: " });
            details
                .insert(0, format!("the choices that bear on it: {}", list(self.choices(), " ")));
        }
        Remark { title, quotes: Vec::new(), details }
    }
}

pub(super) fn symbols<'a>(
    traced: &'a Traced,
    ids: &'a [elpis_grounder::Symbol],
) -> impl ExactSizeIterator<Item = Symbol<'a>> {
    ids.iter().map(|&id| Symbol::new(traced.provenance.program().symbols(), id))
}

/// A subjective atom as a world view lists it, which is also a question.
pub(crate) fn spell(traced: &Traced, atom: &Subjective) -> String {
    let symbol = Symbol::new(traced.provenance.program().symbols(), atom.symbol);
    SubjectiveAtom::with_negations(atom.modality, atom.negations, symbol).to_string()
}

/// For each K atom among the keys, in order, a way in which it was written: if there are several,
/// one from the statements of the `places`.
pub(crate) fn as_written<T: Copy>(
    traced: &Traced,
    places: &[PlaceId],
    wanted: FxHashMap<Atom, T>,
) -> Vec<(Subjective, T)> {
    let provenance = &traced.provenance;
    let mut statements: Vec<_> = places.iter().map(|&it| provenance.statement(it)).collect();
    statements.dedup();
    let all = provenance.program().subjective().iter();
    let mut all: Vec<_> =
        all.filter_map(|&it| Some((it, *wanted.get(&it.holds.atom())?))).collect();
    all.sort_by_key(|it| it.0.holds.atom());
    let choose = |forms: &[(Subjective, T)]| {
        let is_here = |it: &&(_, T)| statements.iter().any(|&at| provenance.writes(at, &it.0));
        *forms.iter().filter(|_| forms.len() > 1).find(is_here).unwrap_or(&forms[0])
    };
    all.chunk_by(|a, b| a.0.holds.atom() == b.0.holds.atom()).map(choose).collect()
}
