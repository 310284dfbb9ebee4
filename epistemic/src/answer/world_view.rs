//! World views, and the stream of them.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::{Arc, OnceLock};

use elpis_grounder::ground::{Lit, Modality, Subjective};
use elpis_solver::Interrupted;

use super::{AnswerSets, Deferred, Listing, SubjectiveAtom, Symbol};
use crate::count::Count;
use crate::error::Error;
use crate::limits::Meter;
use crate::options::{Consequences, Semantics};
use crate::search::{LitSet, Search, Statistics, View};

/// A lazy stream of world views, from [`Program::world_views`](crate::Program::world_views).
///
/// An error, which is always [`Error::Stopped`], ends the stream.
///
/// ```
/// // 2^100 world views. The first comes at once, and so does their number.
/// let program = elpis::Program::new(
///     "p(I) :- I = 1..100, not &k{ q(I) }.  q(I) :- I = 1..100, not &k{ p(I) }.",
/// )?;
/// let mut views = program.world_views()?;
/// assert_eq!(views.next().unwrap()?.known()?.len(), 100);
/// assert_eq!(views.total()?.to_string(), "1267650600228229401496703205376");
/// # Ok::<(), elpis::Error>(())
/// ```
pub struct WorldViews {
    search: Search,
    /// A world view that has been found, and is yet to be given out.
    held: Option<View>,
    listing: Arc<Listing>,
    meter: Meter,
    stopped: bool,
    /// By item of a line: whether it is on all so far, or on some, if consequences are asked for.
    consequences: Option<Vec<bool>>,
    /// The first world view, while the search is that of its stand-in.
    deferred: Option<Arc<Deferred>>,
    /// Tells a world view that has been given before this search started.
    given: Option<Vec<Lit>>,
}

impl WorldViews {
    pub(crate) fn new(search: Search, listing: Arc<Listing>, meter: Meter) -> Self {
        Self {
            search,
            held: None,
            listing,
            meter,
            stopped: false,
            consequences: None,
            deferred: None,
            given: None,
        }
    }

    /// Makes the stream of a stand-in that of the program which it stands for.
    pub(crate) fn standing_for(self, deferred: Deferred) -> Self {
        Self { deferred: Some(Arc::new(deferred)), ..self }
    }

    /// Leaves out the world view in which these literals hold.
    pub(super) fn without(self, lits: Vec<Lit>) -> Self {
        Self { given: Some(lits), ..self }
    }

    /// Goes on with the real program, if the search is that of a stand-in.
    fn unroll(&mut self) -> Result<(), Error> {
        if let Some(deferred) = self.deferred.take() {
            *self = deferred.others().inspect_err(|_| self.stopped = true)?;
        }
        Ok(())
    }

    /// Whether there is a next world view, which stays in the stream.
    pub(crate) fn peek(&mut self) -> Result<bool, Interrupted> {
        while self.held.is_none() {
            let Some(view) = self.search.next()? else { break };
            let is_given = self.given.take_if(|lits| lits.iter().all(|&lit| view.holds(lit)));
            self.held = is_given.is_none().then_some(view);
        }
        Ok(self.held.is_some())
    }

    /// Whether it is known, without more search, that there is no further world view.
    pub fn is_exhausted(&self) -> bool {
        let is_done = self.deferred.as_ref().map_or(self.search.is_exhausted(), |it| it.is_unique);
        !self.stopped && self.held.is_none() && is_done
    }

    /// Costs that no world view is below, from the first world view on the way to an optimum. They
    /// compare from the highest priority down, as costs do.
    ///
    /// After a limit has stopped the search, this says how far from the optimum its last answer may be.
    pub fn lower_bound(&self) -> Option<Vec<i64>> {
        self.search.lower_bound()
    }

    /// If [consequences](crate::Reasoning::consequences) are asked for: the items on all
    /// [lines](WorldView::literals) of the stream so far, or on some. Each world view changes them, and
    /// they are final at the end of the stream.
    ///
    /// ```
    /// let mut program = elpis::Program::new("p :- not &k{ q }.  q :- not &k{ p }.")?;
    /// program.options_mut().reasoning.consequences = Some(elpis::Consequences::Brave);
    /// let mut views = program.world_views()?;
    /// assert_eq!(views.by_ref().count(), 2);
    /// assert_eq!(format!("{:?}", views.consequences().unwrap()), "[&k{ p }, &k{ q }]");
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn consequences(&self) -> Option<Vec<SubjectiveAtom<'_>>> {
        let items = items(&self.listing).into_iter().zip(self.consequences.as_ref()?);
        Some(items.filter_map(|(item, &holds)| holds.then_some(item)).collect())
    }

    fn sum_up(&mut self, view: &WorldView) -> Result<(), Error> {
        let Some(kind) = self.search.reasoning().consequences else { return Ok(()) };
        let line = view.literals()?;
        let mut line = line.iter().peekable();
        let items = items(&view.listing);
        let is_cautious = kind == Consequences::Cautious;
        let so_far = self.consequences.get_or_insert_with(|| vec![is_cautious; items.len()]);
        for (item, holds) in items.iter().zip(so_far) {
            let is_on_line = line.next_if_eq(&item).is_some();
            *holds = if is_cautious { *holds && is_on_line } else { *holds || is_on_line };
        }
        Ok(())
    }

    /// Counts the world views, and ends the stream. Those are all of the program's, whatever they
    /// cost, unless [`Options::reasoning`](crate::Options::reasoning) or a bound asks for fewer.
    ///
    /// Unlike [`Iterator::count`], this seldom has to list them. If a limit stops it,
    /// [`Stop::at_least`](crate::Stop::at_least) has a lower bound.
    pub fn total(&mut self) -> Result<Count, Error> {
        self.unroll()?;
        self.held = None;
        let total = self.search.count();
        self.stopped = total.is_err();
        total.map(Count).map_err(|found| Error::stopped_count(&self.meter, found))
    }

    /// What the search has done so far.
    pub fn statistics(&self) -> Statistics {
        self.search.statistics()
    }

    fn check<T>(&mut self, step: Result<T, Interrupted>) -> Result<T, Error> {
        self.stopped = step.is_err();
        step.map_err(|Interrupted| Error::stopped(&self.meter))
    }
}

impl Iterator for WorldViews {
    type Item = Result<WorldView, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stopped {
            return None;
        }
        if self.held.is_none()
            && !self.is_exhausted()
            && let Err(error) = self.unroll()
        {
            return Some(Err(error));
        }
        // A world view may need no search, but reading it takes work in any case.
        let work = 64 + self.listing.ground.knowledge().len() as u64;
        let step = self.meter.spend(work).and_then(|()| self.peek()).map(|_| self.held.take());
        let view = self.check(step).transpose()?;
        if let Some(deferred) =
            self.deferred.as_ref().filter(|it| it.steps.is_none() && view.is_ok())
        {
            return Some(deferred.view().cloned().inspect_err(|_| self.stopped = true));
        }
        Some(view.and_then(|view| {
            let view = WorldView {
                view,
                deferred: self.deferred.clone(),
                listing: Arc::clone(&self.listing),
                meter: self.meter.clone(),
                semantics: self.search.semantics(),
                known: OnceLock::new(),
            };
            self.sum_up(&view).inspect_err(|_| self.stopped = true).map(|()| view)
        }))
    }
}

/// All that a line can have, in its order.
fn items(listing: &Listing) -> Vec<SubjectiveAtom<'_>> {
    if listing.ground.has_show() {
        let shown = listing.select(|_| true).into_iter();
        return shown.map(|symbol| SubjectiveAtom::new(Modality::Known, symbol)).collect();
    }
    listing.subjective().iter().map(|atom| written(atom, listing)).collect()
}

fn written<'a>(atom: &Subjective, listing: &'a Listing) -> SubjectiveAtom<'a> {
    SubjectiveAtom::with_negations(atom.modality, atom.negations, listing.symbol(atom.symbol))
}

impl FusedIterator for WorldViews {}

impl fmt::Debug for WorldViews {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WorldViews").finish_non_exhaustive()
    }
}

/// A set of answer sets. It is independent of the search that found it.
///
/// It holds only the values of the subjective atoms. All else is computed on demand, under the
/// program's [`Limits`](crate::Limits), and so may fail with [`Error::Stopped`].
///
/// The first world view of a [`Horizon`](crate::Horizon)'s step may have been found without
/// grounding that step. Its known symbols are then at hand, and anything else grounds it. If a limit
/// stops that, the two lists that cannot fail hold only the known symbols.
///
/// Lists of symbols hold the shown atoms and terms, which without `#show` are all atoms. Strongly
/// negated ones come first, and then the order is by name and arguments.
///
/// ```
/// let program = elpis::Program::new("a ; b.  c :- &m{ a }, not &k{ a }.")?;
/// let view = program.world_views()?.next().unwrap()?;
/// assert_eq!(format!("{:?}", view.literals()?), "[&m{ a }]");
/// assert_eq!(format!("{:?}", view.known()?), "[c]");
/// assert_eq!(format!("{:?}", view.possible()?), "[a, b]");
/// assert_eq!(view.answer_sets().count(), 2);
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone)]
pub struct WorldView {
    view: View,
    pub(crate) listing: Arc<Listing>,
    pub(crate) meter: Meter,
    pub(crate) semantics: Semantics,
    /// Says which of the literals of the shown symbols are known.
    known: OnceLock<LitSet>,
    /// The real world view, if this is that of a stand-in.
    pub(super) deferred: Option<Arc<Deferred>>,
}

impl WorldView {
    /// The same world view with its ground program.
    pub(crate) fn grounded(&self) -> Result<&Self, Error> {
        self.deferred.as_ref().map_or(Ok(self), |deferred| deferred.view())
    }

    /// The line that the command line prints. Without `#show`, this is the program's subjective
    /// atoms that hold. With `#show`, it is `&k{ a }` for each [`known`](Self::known) symbol.
    pub fn literals(&self) -> Result<Vec<SubjectiveAtom<'_>>, Error> {
        if self.listing.ground.has_show() {
            let known = self.known()?.into_iter();
            return Ok(known.map(|symbol| SubjectiveAtom::new(Modality::Known, symbol)).collect());
        }
        Ok(self.subjective_atoms().filter_map(|(atom, holds)| holds.then_some(atom)).collect())
    }

    /// Each of the program's subjective atoms as it was written, and whether it holds.
    pub fn subjective_atoms(&self) -> impl ExactSizeIterator<Item = (SubjectiveAtom<'_>, bool)> {
        let this = self.grounded().unwrap_or(self);
        let all = this.listing.subjective().iter();
        all.map(|atom| (written(atom, &this.listing), this.view.holds(atom.holds)))
    }

    /// All symbols that the program can show, in this world view or another. It takes no search.
    pub fn shown(&self) -> Vec<Symbol<'_>> {
        self.grounded().unwrap_or(self).listing.select(|_| true)
    }

    /// The symbols that every answer set shows.
    pub fn known(&self) -> Result<Vec<Symbol<'_>>, Error> {
        let known = match self.known.get() {
            Some(known) => known,
            None => {
                let known = self.ask(self.conditions().collect())?;
                self.known.get_or_init(|| known)
            }
        };
        Ok(self.listing.select(|lit| lit.is_none_or(|lit| known.contains(lit))))
    }

    /// The symbols that some answer sets show, but not all.
    ///
    /// This finds the known symbols as well, so call it first if you need both.
    pub fn possible(&self) -> Result<Vec<Symbol<'_>>, Error> {
        let complements = self.conditions().map(|lit| !lit);
        let known = self.ask(self.conditions().chain(complements).collect())?;
        self.known.get_or_init(|| known.clone());
        let varies = |lit: Lit| !known.contains(lit) && !known.contains(!lit);
        Ok(self.listing.select(|lit| lit.is_some_and(varies)))
    }

    /// The cost at each priority, highest first: that of its worst answer set. It is empty if the
    /// program has no costs, or they are ignored.
    pub fn costs(&self) -> &[i64] {
        self.view.costs()
    }

    /// The symbols that a worst answer set shows, if a cost reads an objective literal.
    ///
    /// ```
    /// let program = elpis::Program::new("dry ; rain.  :~ rain. [3]  :~ dry. [1]")?;
    /// let view = program.world_views()?.last().unwrap()?;
    /// assert_eq!(format!("{:?} {:?}", view.costs(), view.worst_case().unwrap()), "[3] [rain]");
    /// # Ok::<(), elpis::Error>(())
    /// ```
    pub fn worst_case(&self) -> Option<Vec<Symbol<'_>>> {
        let worst = self.view.worst.as_ref()?;
        Some(self.listing.select(|lit| lit.is_none_or(|lit| worst.satisfies(lit))))
    }

    /// Whether it is one of [all optimal](crate::Optimization::AllOptimal) world views, as opposed to
    /// one on the way to them.
    pub fn is_optimal(&self) -> bool {
        self.view.is_optimal
    }

    /// A lazy stream of the answer sets, of which there is at least one.
    pub fn answer_sets(&self) -> AnswerSets {
        let grounded = self.grounded();
        let Self { view, listing, meter, .. } = grounded.as_ref().unwrap_or(&self);
        AnswerSets::of_view(view.solver(), Arc::clone(listing), meter.clone())
            .failing(grounded.err())
    }

    /// The literals of the shown symbols that have one.
    fn conditions(&self) -> impl Iterator<Item = Lit> {
        self.listing.ground.shown().iter().map(|&(_, lit)| lit)
    }

    fn ask(&self, lits: Vec<Lit>) -> Result<LitSet, Error> {
        let reading = self.listing.ground.always_shown().len() + self.listing.ground.shown().len();
        let answers = self.meter.spend(reading as u64);
        answers.and_then(|()| self.view.known(&lits)).map_err(|_| Error::stopped(&self.meter))
    }
}

impl fmt::Debug for WorldView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.subjective_atoms()).finish()
    }
}
