//! One answer set that settles a question.

use std::sync::Arc;

use elpis_grounder::ground::{Atom, Lit, Subjective};

use super::remark::{Remark, list};
use crate::answer::{SubjectiveAtom, Symbol};
use crate::explain::ground::{Excerpt, choices_under};
use crate::input::Traced;

#[derive(Clone)]
pub(crate) struct Witness {
    pub(super) traced: Arc<Traced>,
    shown: Vec<elpis_grounder::Symbol>,
    choices: Vec<elpis_grounder::Symbol>,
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
        Self { traced: Arc::clone(traced), shown, choices }
    }

    pub(super) fn shown(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        symbols(&self.traced, &self.shown)
    }

    pub(super) fn choices(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        symbols(&self.traced, &self.choices)
    }

    pub(super) fn remark(&self, title: String) -> Remark<'_> {
        let shown = if self.shown.is_empty() {
            "(it shows no atom)".into()
        } else {
            list(self.shown(), " ")
        };
        let mut details = vec![shown];
        // In a short answer set that shows them all, they are in plain sight.
        if self.shown.len() > 12 && !self.choices.is_empty()
            || self.choices.iter().any(|it| !self.shown.contains(it))
        {
            details.push(format!("the choices that bear on it: {}", list(self.choices(), " ")));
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
