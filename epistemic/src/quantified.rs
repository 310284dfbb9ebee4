//! Programs with quantifiers, in ASP(Q).

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use elpis_grounder::Grounder;
use elpis_grounder::aspq::{self, Block};
use elpis_grounder::ground::Lit;
use elpis_solver::Interrupted;

use crate::Optimization;
use crate::answer::{AnswerSet, Listing};
use crate::error::{Diagnostic, Error};
use crate::input::{Builder, Grounded};
use crate::limits::{Limits, Meter, Share};
use crate::options::Options;
use crate::search::{Move, Statistics, Tournament};

/// A ground program in ASP(Q), whose blocks start with `%@exists` or `%@forall`.
///
/// ```
/// use elpis::{Optimization, Quantified};
///
/// let program = Quantified::new("
///     %@exists
///     { umbrella }.
///     %@forall
///     { rain }.
///     %@constraint
///     :- rain, not umbrella.")?;
/// assert!(program.is_coherent()?);
/// let answers = program.answer_sets(Optimization::Improving).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(format!("{answers:?}"), "[{umbrella}]");
/// # Ok::<(), elpis::Error>(())
/// ```
#[derive(Clone)]
pub struct Quantified {
    blocks: Arc<(Vec<Block>, Share)>,
    listing: Arc<Listing>,
    warnings: Vec<Diagnostic>,
    options: Options,
    meter: Meter,
}

impl Builder {
    /// Parses and grounds the input as ASP(Q). Facts, and texts without a block, are the instance.
    pub fn quantified(self) -> Result<Quantified, Error> {
        let (Grounded { result, warnings, sources, meter, options, .. }, _) =
            self.run(Grounder::quantified)?;
        let aspq::Quantified { program, blocks } = result;
        let listing = Arc::new(Listing::new(program.into(), &sources, &meter));
        let memory = meter.share(blocks.iter().map(|block| block.rules.memory()).sum());
        Ok(Quantified { blocks: Arc::new((blocks, memory)), listing, warnings, options, meter })
    }
}

impl Quantified {
    /// Parses and grounds one text, without limits and without includes.
    pub fn new(text: impl Into<String>) -> Result<Self, Error> {
        Builder::default().text(text).quantified()
    }

    /// The first twenty warnings of the grounding.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether the first block is `%@forall`, so that the program has a verdict but no answer sets.
    pub fn is_universal(&self) -> bool {
        self.blocks.0[0].is_universal
    }

    /// Whether grounding kept a weak constraint of `%@global`.
    pub fn has_costs(&self) -> bool {
        !self.listing.ground.objective().is_empty()
    }

    /// Changes the settings of the solvers for searches that start from now on.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Replaces the limits for searches that start from now on, and starts their count afresh.
    pub fn set_limits(&mut self, limits: Limits) {
        self.meter = self.meter.restart(limits);
    }

    /// Whether the program holds.
    pub fn is_coherent(&self) -> Result<bool, Error> {
        let mut search = self.answer_sets(Optimization::Ignore);
        search.next().transpose()?;
        Ok(search.is_coherent().expect("one step of the search gives the verdict"))
    }

    /// Starts a search for the answer sets of the first block for which the rest holds. The work is
    /// done as the iterator is advanced. `optimization` says what to do with the costs of `%@global`.
    pub fn answer_sets(&self, optimization: Optimization) -> QuantifiedAnswerSets {
        let optimization = if self.has_costs() { optimization } else { Optimization::Ignore };
        let is_improving =
            matches!(optimization, Optimization::Improving | Optimization::AllOptimal);
        QuantifiedAnswerSets {
            program: self.clone(),
            optimization,
            tournament: None,
            stage: if is_improving { Stage::Improving(None) } else { Stage::Listing(None) },
            is_coherent: None,
        }
    }
}

/// A lazy stream of quantified answer sets, from [`Quantified::answer_sets`].
///
/// An error, which is always [`Error::Stopped`], ends the stream.
pub struct QuantifiedAnswerSets {
    program: Quantified,
    optimization: Optimization,
    tournament: Option<Box<Tournament>>,
    stage: Stage,
    is_coherent: Option<bool>,
}

enum Stage {
    /// With the best costs so far.
    Improving(Option<Vec<i64>>),
    /// With the condition that an answer set is optimal, if it must be.
    Listing(Option<Lit>),
    Exhausted,
    Stopped,
}

impl QuantifiedAnswerSets {
    /// Whether the program holds, once the stream has been advanced.
    pub fn is_coherent(&self) -> Option<bool> {
        self.is_coherent
    }

    /// Whether it is known that there is no further answer set.
    pub fn is_exhausted(&self) -> bool {
        matches!(self.stage, Stage::Exhausted)
    }

    /// What the search has done so far.
    pub fn statistics(&self) -> Statistics {
        self.tournament.as_ref().map(|it| it.statistics()).unwrap_or_default()
    }

    fn advance(&mut self) -> Result<Option<AnswerSet>, Interrupted> {
        let Quantified { blocks, listing, options, meter, .. } = &self.program;
        let tournament = match &mut self.tournament {
            Some(tournament) => tournament,
            none => none.insert(Box::new(Tournament::new(&blocks.0, options, meter.clone())?)),
        };
        meter.spend(64 + listing.ground.shown().len() as u64)?;
        let condition = match &self.stage {
            Stage::Improving(best) => {
                best.as_ref().map(|it| tournament.bound(it, false, &listing.ground))
            }
            Stage::Listing(condition) => *condition,
            Stage::Exhausted | Stage::Stopped => return Ok(None),
        };
        let found = tournament.next(condition)?;
        self.is_coherent.get_or_insert(found.is_some() != blocks.0[0].is_universal);
        let answer = |tournament: &Tournament, found: &Move, is_optimal| {
            let has_costs = self.optimization != Optimization::Ignore;
            let costs =
                if has_costs { tournament.costs(found, &listing.ground) } else { Vec::new() };
            AnswerSet::of_model(listing, |lit| tournament.holds(found, lit), costs, is_optimal)
        };
        match (found.filter(|_| !blocks.0[0].is_universal), &mut self.stage) {
            (Some(found), Stage::Improving(best)) => {
                let answer = answer(tournament, &found, false);
                *best = Some(answer.costs().to_vec());
                Ok(Some(answer))
            }
            (Some(found), _) => {
                tournament.exclude(&found);
                Ok(Some(answer(tournament, &found, condition.is_some())))
            }
            (None, Stage::Improving(Some(best)))
                if self.optimization == Optimization::AllOptimal =>
            {
                self.stage = Stage::Listing(Some(tournament.bound(best, true, &listing.ground)));
                self.advance()
            }
            (None, stage) => {
                *stage = Stage::Exhausted;
                Ok(None)
            }
        }
    }
}

impl Iterator for QuantifiedAnswerSets {
    type Item = Result<AnswerSet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if matches!(self.stage, Stage::Exhausted | Stage::Stopped) {
            return None;
        }
        let found = self.advance().inspect_err(|Interrupted| self.stage = Stage::Stopped);
        found.map_err(|Interrupted| Error::stopped(&self.program.meter)).transpose()
    }
}

impl FusedIterator for QuantifiedAnswerSets {}

impl fmt::Debug for Quantified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quantified").field("blocks", &self.blocks.0.len()).finish_non_exhaustive()
    }
}

impl fmt::Debug for QuantifiedAnswerSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QuantifiedAnswerSets")
            .field("program", &self.program)
            .finish_non_exhaustive()
    }
}
