//! A grounded program, and the questions that can be put to it.

use std::fmt::{self, Display};
use std::sync::Arc;

use elpis_grounder::{Grounder, ground};

use crate::answer::{AnswerSets, Listing, WorldViews};
use crate::error::{Diagnostic, Error, Location};
use crate::input::{Builder, Grounded, Origin};
use crate::limits::{Limits, Meter};
use crate::options::Options;
use crate::options::Reasoning;
use crate::search::Search;

/// A ground program. It can be solved any number of times, and clones share its rules.
///
/// ```
/// use elpis::{Program, Semantics};
///
/// let mut program = Program::new("a :- &k{ a }.")?;
/// assert_eq!(program.world_views()?.count(), 2);
/// program.options_mut().semantics = Semantics::Faeel;
/// assert_eq!(program.world_views()?.count(), 1);
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone)]
pub struct Program {
    pub(crate) listing: Arc<Listing>,
    pub(crate) origin: Arc<Origin>,
    warnings: Vec<Diagnostic>,
    /// The first subjective literal, if there is one.
    subjective: Option<Location>,
    options: Options,
    pub(crate) meter: Meter,
}

impl Program {
    /// Parses and grounds one text in clingo's syntax, without limits and without includes.
    pub fn new(text: impl Into<String>) -> Result<Self, Error> {
        Self::builder().text(text).ground()
    }

    /// Starts a program of several sources, or one with facts, constants, limits or includes.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn from_grounding(grounded: Grounded<Arc<ground::Program>>) -> Self {
        let Grounded { result: ground, warnings, sources, origin, meter, options } = grounded;
        let subjective = ground.first_subjective().map(|span| Location::new(span, &sources));
        let listing = Arc::new(Listing::new(ground, &sources, &meter));
        Self { listing, origin, warnings, subjective, options, meter }
    }

    /// The first twenty warnings of the grounding.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the source has a subjective literal.
    pub fn is_epistemic(&self) -> bool {
        self.subjective.is_some()
    }

    /// Whether the source has a `#show` statement.
    pub fn has_show(&self) -> bool {
        self.listing.ground.has_show()
    }

    /// Whether grounding kept a weak constraint or an element of `#minimize`.
    pub fn has_costs(&self) -> bool {
        !self.listing.ground.objective().is_empty()
    }

    /// The semantics and the techniques of searches.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Changes the semantics or the techniques for searches that start from now on.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Replaces the limits for searches that start from now on, and starts their count afresh.
    ///
    /// The new count leaves out the memory of the program itself.
    pub fn set_limits(&mut self, limits: Limits) {
        self.meter = self.meter.restart(limits);
    }

    /// Starts a search for world views. The work is done as the iterator is advanced.
    ///
    /// With costs, each world view is better than the one before, and the last is optimal.
    /// [`Options::reasoning`] asks for other things.
    ///
    /// # Errors
    ///
    /// None at present: every program can be searched.
    pub fn world_views(&self) -> Result<WorldViews, Error> {
        let ground = Arc::clone(&self.listing.ground);
        let search = Search::new(ground, &self.options, self.meter.clone());
        Ok(WorldViews::new(search, Arc::clone(&self.listing), self.meter.clone()))
    }

    /// Starts a search for the answer sets of a plain program.
    ///
    /// The solver takes over the rules, which are freed unless a clone of the program lives on.
    ///
    /// ```
    /// use elpis::{Program, Reasoning};
    ///
    /// let program = Program::new("1 { a; b } 2.  :~ a. [1]  :~ b. [2]")?;
    /// let best = program.into_answer_sets(Reasoning::default())?.last().unwrap()?;
    /// assert_eq!((best.to_string(), best.costs()), ("a".to_owned(), &[1][..]));
    /// # Ok::<(), elpis::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the program has a subjective literal, or a limit is reached while the solver loads it.
    pub fn into_answer_sets(self, reasoning: Reasoning) -> Result<AnswerSets, Error> {
        self.plain_listing()?;
        // The texts would add to the peak of memory, which comes while the solver loads.
        drop(self.origin);
        AnswerSets::of_program(self.listing, reasoning, self.options.solver, self.meter)
    }

    /// Puts shown atoms in the order of their steps, as [`WorldView::plan`](crate::WorldView::plan)
    /// does. They are known by their spelling, so they may be those of any answer, or of a
    /// [`Counterexample`](crate::Counterexample).
    pub fn plan<T: Display>(
        &self,
        atoms: impl IntoIterator<Item = T>,
    ) -> Result<Vec<Vec<T>>, Error> {
        let atoms = atoms.into_iter().collect();
        self.listing.in_steps(atoms, T::to_string, |symbol| symbol.to_string(), &self.meter)
    }

    /// The program for a search for answer sets, if it is a plain one.
    pub(crate) fn plain_listing(&self) -> Result<&Arc<Listing>, Error> {
        let refusal = self.subjective.clone().map(Diagnostic::not_plain);
        refusal.map_or(Ok(&self.listing), |error| Err(Error::Input(vec![error])))
    }

    /// The program in aspif, the format between gringo and clasp.
    pub fn aspif(&self) -> impl Display + '_ {
        self.listing.ground.aspif()
    }

    /// The program as the facts of gringo's `--output=reify`, unless it has subjective literals.
    ///
    /// `components` and `step` are gringo's `--reify-sccs` and `--reify-steps`.
    pub fn reified(&self, components: bool, step: bool) -> Option<impl Display + '_> {
        self.listing.ground.reified(components, step)
    }

    /// The program in the format of smodels, unless it has subjective literals, `#project` or
    /// `#heuristic`.
    pub fn smodels(&self) -> Option<impl Display + '_> {
        self.listing.ground.smodels()
    }
}

impl Builder {
    /// Parses and grounds the input.
    ///
    /// With `#include <incmode>`, that is the program of the last step that `imax` allows. To solve
    /// each step in turn, use [`prepare`](Self::prepare).
    pub fn ground(self) -> Result<Program, Error> {
        let (grounded, _) = self.run(Grounder::ground)?;
        Ok(Program::from_grounding(grounded.map(Arc::new)))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = self.listing.ground.rules();
        f.debug_struct("Program")
            .field("atoms", &rules.atom_count())
            .field("rules", &rules.len())
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
