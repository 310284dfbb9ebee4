//! The sets of one collector as they fill up: their tuples, and the requests made of them.

use smallvec::SmallVec;

use super::guarded::Guarded;
use super::summary::{Summary, Truth};
use super::table::Table;
use crate::flat::{Collector, Kind, Part};
use crate::graph::Groups;
use crate::ground::{Atom, Lit};
use crate::symbol::{Symbol, Symbols};
use crate::syntax::tree::Function;

/// The end of a linked list.
const NONE: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Collection {
    kind: Kind,
    assigns: bool,
    /// Whether a set can get new conditions after it has been asked about.
    pub(crate) grows: bool,
    pub(super) sets: Vec<Set>,
    /// The sets that have changed since the requests were last answered.
    pub(super) changed: Vec<usize>,
    /// Rows of a set and a tuple.
    tuples: Table,
    states: Vec<Tuple>,
    /// For a tuple and one of its parts, the literals of a match. A certain part has none.
    entries: Guarded<(u32, Part)>,
    /// Rows of a set and the values of the guards.
    pub(super) requests: Table,
    pub(super) answers: Vec<Answer>,
    /// How many requests have been looked at.
    pub(super) answered: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Set {
    pub(super) summary: Summary,
    pub(super) is_changed: bool,
    last_tuple: u32,
    last_request: u32,
}

#[derive(Clone, Copy, Debug)]
struct Tuple {
    /// The tuple before it in its set.
    previous: u32,
    condition: Truth,
    consequence: Truth,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Answer {
    /// The request before it on its set.
    previous: u32,
    /// The atom that says the set meets the guards, if the ground program needs one.
    pub(super) atom: Option<Atom>,
}

/// A disjunction of conjunctions.
pub(crate) type Formula<'a> = SmallVec<[&'a [Lit]; 1]>;

/// A tuple of a finished set.
pub(crate) struct Element<'a> {
    /// The first term of the tuple.
    pub(crate) first: Symbol,
    pub(crate) condition: Formula<'a>,
    /// What stands before the `:`. In a disjunction, each entry is one atom, and all must hold.
    pub(crate) consequence: Formula<'a>,
}

/// A finished collection, arranged for reading.
pub(crate) struct Contents<'a> {
    collection: &'a Collection,
    entries: Groups<u32>,
}

impl Collection {
    pub(super) fn new(collector: &Collector) -> Self {
        Self {
            kind: collector.kind,
            assigns: collector.test.as_ref().is_some_and(|test| test.assigns),
            grows: false,
            sets: Vec::new(),
            changed: Vec::new(),
            tuples: Table::new(1 + collector.width),
            states: Vec::new(),
            entries: Guarded::default(),
            requests: Table::new(1 + collector.test.as_ref().map_or(0, |test| test.guards.len())),
            answers: Vec::new(),
            answered: 0,
        }
    }

    /// Notes a row of a set and its guards. An assignment gets its guards later.
    pub(super) fn request(&mut self, row: &[Symbol]) {
        let set = row[0].row();
        if set >= self.sets.len() {
            self.touch(set);
        }
        let is_new = match row {
            [_] if self.assigns || self.sets[set].last_request != NONE => false,
            [_] => {
                self.requests.push_unlisted(row);
                true
            }
            _ => self.requests.insert(row).1,
        };
        if is_new {
            let previous =
                std::mem::replace(&mut self.sets[set].last_request, self.answers.len() as u32);
            self.answers.push(Answer { previous, atom: None });
        }
    }

    /// Adds a match to the row of a set and a tuple, or says why the tuple is ignored.
    #[inline]
    pub(super) fn collect(
        &mut self,
        row: &[Symbol],
        part: Part,
        lits: &[Lit],
        symbols: &Symbols,
    ) -> Result<(), &'static str> {
        let (set, first) = (row[0].row(), row.get(1).copied().unwrap_or(Symbol::BLANK));
        if !self.counts(first, symbols)? {
            return Ok(());
        }
        self.touch(set);
        let (number, is_new) = self.tuples.insert(row);
        if is_new {
            let previous = std::mem::replace(&mut self.sets[set].last_tuple, number as u32);
            let never = Truth::Never;
            self.states.push(Tuple { previous, condition: never, consequence: never });
        }
        let (old, new) = (self.states[number], &mut self.states[number]);
        let truth = if part == Part::Condition { &mut new.condition } else { &mut new.consequence };
        if *truth != Truth::Always {
            *truth = if lits.is_empty() { Truth::Always } else { Truth::Maybe };
            if !lits.is_empty() {
                self.entries.push((number as u32, part), lits);
            }
            let change = [old, *new].map(|it| (it.condition, it.consequence));
            self.sets[set].summary.update(self.kind, first, change, symbols);
        }
        Ok(())
    }

    /// Whether a tuple with this first term can change the set's value, or why it is ignored.
    #[inline]
    fn counts(&self, first: Symbol, symbols: &Symbols) -> Result<bool, &'static str> {
        let Kind::Aggregate(function) = self.kind else { return Ok(true) };
        match (function, symbols.as_number(first)) {
            (Function::Count, _) => Ok(true),
            _ if first == Symbol::BLANK => Err("it is empty"),
            (Function::Min | Function::Max, _) => Ok(true),
            (_, None) => Err("its weight is not an integer"),
            (Function::SumPlus, Some(..0)) => Err("its weight is negative"),
            (_, Some(weight)) => Ok(weight != 0),
        }
    }

    #[inline]
    fn touch(&mut self, set: usize) {
        if set >= self.sets.len() {
            let empty = Set {
                summary: Summary::new(self.kind),
                is_changed: false,
                last_tuple: NONE,
                last_request: NONE,
            };
            self.sets.resize(set + 1, empty);
        }
        if !std::mem::replace(&mut self.sets[set].is_changed, true) {
            self.changed.push(set);
        }
    }

    /// The tuples of a set, last first.
    fn tuples_of(&self, set: usize) -> impl Iterator<Item = usize> {
        follow(self.sets.get(set).map_or(NONE, |it| it.last_tuple), |it| self.states[it].previous)
    }

    /// The requests on a set, last first.
    pub(super) fn requests_of(&self, set: usize) -> impl Iterator<Item = usize> {
        follow(self.sets[set].last_request, |it| self.answers[it].previous)
    }

    /// The first terms of the tuples that may or may not be in a set.
    pub(super) fn uncertain(&self, set: usize) -> impl Iterator<Item = Symbol> {
        self.tuples_of(set)
            .filter(|&it| self.states[it].condition == Truth::Maybe)
            .map(|it| self.first(it))
    }

    fn first(&self, tuple: usize) -> Symbol {
        self.tuples.row(tuple).get(1).copied().unwrap_or(Symbol::BLANK)
    }

    /// Whether it is a conditional literal whose conditions are all certain.
    pub(crate) fn is_plain_conjunction(&self) -> bool {
        self.kind == Kind::Conjunction && self.states.iter().all(|it| it.condition != Truth::Maybe)
    }

    /// Every literal in a condition or a consequence.
    pub(crate) fn lits(&self) -> &[Lit] {
        &self.entries.lits
    }

    pub(super) fn rename(&mut self, rename: &impl Fn(Atom) -> Atom) {
        self.entries.lits.iter_mut().for_each(|lit| *lit = lit.renamed(rename));
    }

    pub(crate) fn contents(&self) -> Contents<'_> {
        let entries =
            self.entries.iter().zip(0..).map(|(((tuple, _), _), place)| (tuple as usize, place));
        Contents { collection: self, entries: Groups::new(self.states.len(), entries) }
    }

    pub(crate) fn memory(&self) -> usize {
        size_of::<Self>()
            + self.sets.capacity() * size_of::<Set>()
            + self.tuples.memory()
            + self.states.capacity() * size_of::<Tuple>()
            + self.entries.memory()
            + self.requests.memory()
            + self.answers.capacity() * size_of::<Answer>()
    }
}

fn follow(last: u32, previous: impl Fn(usize) -> u32) -> impl Iterator<Item = usize> {
    let valid = |link: u32| (link != NONE).then_some(link as usize);
    std::iter::successors(valid(last), move |&it| valid(previous(it)))
}

impl Element<'_> {
    pub(crate) fn is_certain(&self) -> bool {
        self.condition.iter().any(|lits| lits.is_empty())
    }

    /// The atoms of an element of a disjunction.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.consequence.iter().map(|lits| lits[0].atom())
    }
}

impl<'a> Contents<'a> {
    pub(crate) fn set_count(&self) -> usize {
        self.collection.sets.len()
    }

    /// The atoms that ask about a set, each with the values of its guards.
    pub(crate) fn requests(
        &self,
        set: usize,
    ) -> impl Iterator<Item = (Atom, &'a [Symbol])> + use<'a> {
        let collection = self.collection;
        collection.requests_of(set).filter_map(|it| {
            Some((collection.answers[it].atom?, &collection.requests.row(it)[1..]))
        })
    }

    /// The elements of a set, in the order in which they came.
    pub(crate) fn elements(&self, set: usize) -> Vec<Element<'a>> {
        let collection = self.collection;
        let element = |tuple: usize| {
            let formula = |truth, is_condition: bool| -> Formula<'a> {
                if truth == Truth::Always {
                    return Formula::from_slice(&[&[]]);
                }
                let entries =
                    self.entries[tuple].iter().map(|&place| collection.entries.get(place as usize));
                entries
                    .filter(|((_, part), _)| (*part == Part::Condition) == is_condition)
                    .map(|it| it.1)
                    .collect()
            };
            let Tuple { condition, consequence, .. } = collection.states[tuple];
            Element {
                first: collection.first(tuple),
                condition: formula(condition, true),
                consequence: formula(consequence, false),
            }
        };
        let mut elements: Vec<_> = collection.tuples_of(set).map(element).collect();
        elements.reverse();
        elements
    }
}
