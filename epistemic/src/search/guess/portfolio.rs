//! The sources of candidates for one problem, and how they share the work.
//!
//! No source is best on every problem, and none can tell in advance. So the scheduler gives each its
//! time slices, in which it also pays for its set-up, for the check of its candidates, and for what it
//! learns from them. No source is handed another's copies of the program, so each runs about as it would
//! alone, and the whole is within a constant factor of the best. They share short nogoods, and the
//! bounds on the costs.

use elpis_grounder::ground::Weight;
use elpis_planner::Scheduler;
use rustc_hash::FxHashMap;

use super::generator::Generator;
use super::learn::{Approximation, Cases, Cuts, Learner, Scenarios, Witnesses};
use super::propose::{Commons, EVEN_SHARE, Proposal, Refiner, Source, Stages};
use super::{Goal, Lemma};
use crate::options::Techniques;
use crate::search::check::{Candidate, Failure, Fault};
use crate::search::runtime::{AtomSet, Context, Engine, Fallible};
use crate::search::split::{Problem, RegionId};

pub(crate) struct Portfolio {
    sources: Vec<Box<dyn Source>>,
    scheduler: Scheduler,
    /// The source that ran last, and when it was last charged.
    current: Option<(usize, u64)>,
    /// The source that has last found a wanted world view or raised the lower bound.
    leader: Option<usize>,
    commons: Commons,
    /// The first answer set of each region that has spoken against a candidate.
    first: FxHashMap<RegionId, AtomSet>,
}

/// The share of the source that has made the latest progress is this many times its own.
const LEAD: u64 = 3;

/// A nogood of up to this many literals is for all generators.
const MAX_SHARED: usize = 32;

/// Answer sets that differ in more choices than this are seldom among a few thousand.
const WIDE: usize = 40;

/// The sources that are switched on. Among equals, the first has the first time slice.
fn sources(problem: &Problem, techniques: Techniques) -> Vec<Box<dyn Source>> {
    let has_regions = !problem.regions.is_empty();
    let approximation = (has_regions && techniques.three_valued).then(approximation);
    let is_promising = approximation.is_some() && Approximation::is_promising(problem);
    let (first, last) = if is_promising { (approximation, None) } else { (None, approximation) };
    let refiners = [
        first,
        Some(lazy_expansion(techniques)),
        full_expansion(problem, techniques),
        (has_regions && techniques.reasons).then(nogoods_only),
        last,
    ];
    let planner = techniques.stages.then(|| Box::<Stages>::default() as _);
    refiners.into_iter().flatten().map(|refiner| Box::new(refiner) as _).chain(planner).collect()
}

/// Looks for a guess that is right without reasoning by cases.
fn approximation() -> Refiner {
    let share = |it: &Commons| if it.has_counterexample { EVEN_SHARE } else { 0 };
    Refiner::new(share, vec![Box::<Approximation>::default(), Box::new(Cuts)]).incomplete()
}

/// Copies a region whenever a candidate fails there. A full expansion leaves it little to offer.
fn lazy_expansion(techniques: Techniques) -> Refiner {
    let share = |it: &Commons| if it.is_expanded { EVEN_SHARE / 2 } else { EVEN_SHARE };
    Refiner::new(share, copying(Witnesses::default(), techniques))
}

/// Makes all copies that could be needed before it searches, where they are few enough.
fn full_expansion(problem: &Problem, techniques: Techniques) -> Option<Refiner> {
    let witnesses = Witnesses::ahead_of_need(problem);
    let share: fn(&Commons) -> u64 = if techniques.witnesses && witnesses.has_work_ahead() {
        |_| EVEN_SHARE
    } else if techniques.cases && !problem.regions.is_empty() {
        |it| match it {
            _ if it.refuted.is_empty() => 0,
            _ if it.is_a_plan || it.is_wide && !it.is_expanded => 1,
            _ => EVEN_SHARE,
        }
    } else {
        return None;
    };
    let mut learners = copying(witnesses, techniques);
    learners.extend(techniques.cases.then(|| Box::<Cases>::default() as _));
    Some(Refiner::new(share, learners).expanding())
}

/// Copies nothing, so that its searches stay cheap however many there are.
fn nogoods_only() -> Refiner {
    let share = |it: &Commons| match it {
        _ if !it.has_failure => 0,
        _ if it.is_a_plan => 1,
        _ => EVEN_SHARE / 2,
    };
    Refiner::new(share, vec![Box::new(Cuts)])
}

fn copying(witnesses: Witnesses, techniques: Techniques) -> Vec<Box<dyn Learner>> {
    let scenarios: Box<dyn Learner> =
        if techniques.scenarios { Box::<Scenarios>::default() } else { Box::new(Cuts) };
    [scenarios].into_iter().chain(techniques.witnesses.then(|| Box::new(witnesses) as _)).collect()
}

impl Portfolio {
    pub(crate) fn new(problem: &Problem, context: &Context) -> Self {
        let mut sources = sources(problem, context.techniques);
        sources.sort_by_cached_key(|source| !source.is_eager(problem, context));
        let (thresholds, rules) = (&context.thresholds, problem.theory.rules.len() as u64);
        let first_slice = thresholds.first_slice + thresholds.slice_per_rule * rules;
        Self {
            scheduler: Scheduler::new(first_slice / EVEN_SHARE, sources.iter().map(|_| 0)),
            sources,
            current: None,
            leader: None,
            commons: Commons {
                is_a_plan: Stages::suspects_a_plan(problem, context),
                ..Commons::default()
            },
            first: FxHashMap::default(),
        }
    }

    /// A candidate that meets the goal, and the work that its source took for it. `None` proves that
    /// no world view meets the goal.
    pub(crate) fn guess(
        &mut self,
        goal: Goal<'_>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<Option<(Candidate, u64)>> {
        loop {
            let (source, deadline) = self.next_slice(context.now());
            let lower = self.commons.lower.clone();
            let proposal = self.sources[source].propose(
                goal,
                deadline,
                &mut self.commons,
                problem,
                context,
            )?;
            if lower != self.commons.lower {
                self.leader = Some(source);
                problem.costs.report(&lower, &self.commons.lower, context);
            }
            match proposal {
                Proposal::Found(candidate) => {
                    context.statistics.candidates += 1;
                    return Ok(Some((candidate, std::mem::take(&mut self.commons.effort))));
                }
                Proposal::Refuted => return Ok(None),
                Proposal::Undecided => {}
                Proposal::Passed => {
                    self.scheduler.pass(source);
                    self.current = None;
                }
            }
        }
    }

    /// Charges the source that ran last. Returns the one to run next, and the end of its slice.
    fn next_slice(&mut self, now: u64) -> (usize, u64) {
        for (index, source) in self.sources.iter().enumerate() {
            let lead = if self.leader == Some(index) { LEAD } else { 1 };
            self.scheduler.set_share(index, lead * source.share(&self.commons));
        }
        if let Some((last, since)) = self.current {
            self.scheduler.charge(last, now - since);
        }
        let (source, work) = self.scheduler.next_slice().expect("one refiner never retires");
        self.current = Some((source, now));
        (source, now.saturating_add(work))
    }

    /// Tells the source of the last candidate what speaks against it.
    pub(crate) fn learn(
        &mut self,
        mut failures: Vec<Failure>,
        problem: &Problem,
        context: &mut Context,
    ) -> Fallible<()> {
        for Failure { fault, nogoods } in &mut failures {
            let short = nogoods.extract_if(.., |nogood| nogood.len() <= MAX_SHARED);
            self.commons.lemmas.extend(short.map(Lemma::Nogood));
            for (region, answer_set) in fault.answer_sets() {
                self.survey(*region, answer_set, problem);
            }
            self.commons.has_counterexample |= matches!(fault, Fault::Counterexample(_));
            self.commons.has_failure |=
                matches!(fault, Fault::NoWitness { .. }) || !fault.answer_sets().is_empty();
        }
        let (source, _) = self.current.expect("a source has found the candidate");
        self.sources[source].learn(failures, problem, context)
    }

    fn survey(&mut self, id: RegionId, answer_set: &AtomSet, problem: &Problem) {
        let Some(first) = self.first.get(&id) else {
            self.first.insert(id, answer_set.clone());
            return self.commons.refuted.push(id);
        };
        let differs = |&&atom: &&_| first.contains(atom) != answer_set.contains(atom);
        self.commons.is_wide |= problem.regions[id].choices().iter().filter(differs).count() > WIDE;
    }

    /// Takes note that the last candidate was a wanted world view.
    pub(crate) fn reward(&mut self) {
        // Beyond the first plan, the planner has to earn its lead as the others do.
        let is_a_plan = std::mem::take(&mut self.commons.is_a_plan);
        self.leader = self
            .current
            .map(|(source, _)| source)
            .filter(|_| self.commons.has_failure || is_a_plan);
    }

    pub(crate) fn tell(&mut self, lemma: Lemma) {
        self.commons.lemmas.push(lemma);
    }

    /// The costs that no world view with the inputs of the next goals is below. Those raise it.
    pub(crate) fn lower_bound(&mut self) -> &mut Vec<Weight> {
        &mut self.commons.lower
    }

    pub(crate) fn engines(&self) -> impl Iterator<Item = &Engine> {
        self.generators().map(|generator| &generator.engine)
    }

    /// The bytes held outside the solvers, which report their own.
    pub(crate) fn memory(&self) -> usize {
        let circuits = self.generators().map(|generator| generator.circuit.memory());
        self.sources.iter().map(|source| source.memory()).chain(circuits).sum::<usize>()
            + self.commons.lemmas.len() * (size_of::<Lemma>() + MAX_SHARED * 2)
    }

    fn generators(&self) -> impl Iterator<Item = &Generator> {
        let own = self.sources.iter().filter_map(|source| source.generator());
        own.chain(self.commons.spare.as_deref())
    }
}
