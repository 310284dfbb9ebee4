//! Splitting: decides what needs no guess, and cuts the rest into parts.
//!
//! Where upper rules see lower atoms only through subjective literals, the world views of the
//! whole are found by solving the lower layer and putting its values into the upper one (Cabalar,
//! Fandinno and Fariñas del Cerro's epistemic splitting, which holds for G91 and FAEEL; K15 is
//! G91 on a rewritten program). Layers that do not read each other are independent.
//!
//! The trap is that splitting can be too fine. `:- not &k{goal}.` is a layer above the plans, and
//! solving the plans first would list them all. So a layer that can reject is joined with all the
//! guessing layers below it; see [`parts`].
//!
//! A part that guesses is cut once more, into a [`Problem`]: the atoms on which all answer sets
//! agree, and the regions of those that vary.

mod costs;
mod definable;
mod layers;
mod one_sided;
mod padoa;
mod parts;
mod problem;
mod regions;
mod roles;
mod settle;
mod unary;

use elpis_grounder::graph::Groups;
use elpis_grounder::ground::{Program, Rule, Rules, Weight};

use super::runtime::{Context, Fallible, Objective};
use super::theory::{Fragment, Kind, Mark, Price, Subjective, SubjectiveId, Values};
use super::translate::question::Asker;
use super::translate::well_founded::approximate;
use super::translate::{aliases, k15};
use crate::options::{Optimization, Semantics};
use layers::Layers;
use parts::Collector;
pub(super) use parts::{Part, PartId, Parts, Shape, ShapeId};
pub(super) use problem::Problem;
pub(super) use regions::{Claim, Region, RegionId};
pub(super) use roles::Role;
pub(super) use settle::Evaluator;

/// What the world views are wanted for, which limits how far the program can be split.
#[derive(Clone, Copy)]
pub(super) struct Purpose<'a> {
    /// Only their number matters.
    pub(super) counts: bool,
    pub(super) minimizes: bool,
    /// Those that cost more are not wanted.
    pub(super) bound: &'a [Weight],
}

/// A program, ready to be searched.
pub(super) struct Split {
    pub(super) whole: Whole,
    /// The values that all world views share. The parts fill in the others.
    pub(super) values: Values,
    pub(super) parts: Parts,
}

/// What it takes to get from the values of a world view to its answer sets and its costs.
pub(crate) struct Whole {
    /// Under the values of a world view, these rules have its answer sets.
    pub(super) rules: Rules,
    /// By atom: the subjective atom that it is, if any.
    pub(super) ids: Vec<Option<SubjectiveId>>,
    /// The subjective atoms that the approximation left open.
    pub(super) open: Vec<Subjective>,
    pub(super) costs: Costs,
}

/// How the costs of a world view are found.
pub(super) enum Costs {
    /// From its values, on this many priorities.
    Priced(usize, Vec<(SubjectiveId, Price)>),
    /// From its worst answer set.
    WorstCase(Objective),
}

impl Split {
    /// Translates and splits a program, or finds that it has no world view.
    pub(super) fn new(
        program: &Program,
        purpose: Purpose<'_>,
        context: &mut Context,
    ) -> Fallible<Option<Self>> {
        let mut all = Fragment::whole(program);
        context.statistics.at_most_one = program.rewritten_exclusions() as u64;
        context.statistics.subjective_atoms = program.knowledge().len() as u64;
        let sparing = context.techniques.splitting;
        if let Some(rules) = k15::translate(&all.theory, context.semantics, sparing) {
            all.theory.rules = rules;
        }
        let (costs, marks) = ask(program, &mut all, purpose, context);
        let aliases = context.techniques.aliases.then(|| aliases::bypass(&mut all.theory, context));
        let (ids, count) = (all.ids_by_atom(), all.names.own.len());
        let mut values = Values::new(count);
        let by_atom = Groups::new(count, marks.iter().map(|&(id, mark)| (id.index(), mark)));

        let Some(facts) = approximate(&mut all, &mut values, context)? else { return Ok(None) };
        let mut rules = all.theory.rules.clone();
        facts.iter().for_each(|&fact| rules.push(Rule::new(&[fact], &[])));
        aliases.iter().flat_map(Rules::iter).for_each(|rule| rules.push(rule));
        let open = all.theory.subjective.iter().copied().filter(|k| k.kind != Kind::Spared);
        let whole = Whole { rules, ids, open: open.collect(), costs };

        // The rounds to an optimum need independent parts, even if all costs are constant.
        let compares = !marks.is_empty()
            || purpose.minimizes && !matches!(whole.costs, Costs::Priced(0, _))
            || context.reasoning.reads_lines()
            || context.semantics == Semantics::S16;
        let collector = Collector::new(&by_atom, compares, purpose.counts);
        let is_met = |parts: &Parts, values: &Values| {
            let is_searched = |id| parts.parts.iter().any(|part| part.names.own.raw.contains(&id));
            let mut required = marks.iter().filter(|(_, mark)| *mark == Mark::Required);
            required.all(|&(id, _)| values.contains(id) || is_searched(id))
        };
        let parts = cut(all, collector, &mut values, context)?.filter(|it| is_met(it, &values));
        context.statistics.parts += parts.as_ref().map_or(0, |parts| parts.parts.len() as u64);
        Ok(parts.map(|parts| Self { whole, values, parts }))
    }

    /// The bytes held, near enough.
    pub(super) fn memory(&self) -> usize {
        self.whole.rules.memory() + size_of_val(&self.whole.ids[..]) + self.parts.memory()
    }
}

/// Adds to the program what the question needs to read, and says what it makes of that.
fn ask(
    program: &Program,
    all: &mut Fragment,
    purpose: Purpose<'_>,
    context: &Context,
) -> (Costs, Vec<(SubjectiveId, Mark)>) {
    let levels = program.objective();
    let has_costs = !levels.is_empty() && context.reasoning.optimization != Optimization::Ignore;
    if !has_costs && !context.reasoning.reads_lines() {
        return (Costs::Priced(0, Vec::new()), Vec::new());
    }
    let mut asker = Asker::new(program, all);
    let (costs, prices) = if !has_costs {
        (Costs::Priced(0, Vec::new()), Vec::new())
    } else if program.objective_cost().is_none() {
        let prices = asker.prices();
        (Costs::Priced(levels.len(), prices.clone()), prices)
    } else {
        let objective = levels.iter().map(|level| level.literals.clone()).collect();
        let prices = purpose.minimizes.then(|| asker.worst_prices());
        (Costs::WorstCase(objective), prices.unwrap_or_default())
    };
    let mut marks = Vec::new();
    if purpose.minimizes {
        marks.extend(prices.into_iter().map(|(id, price)| (id, Mark::Price(price))));
    } else if has_costs && !purpose.bound.is_empty() {
        marks.push((asker.within(purpose.bound), Mark::Required));
    }
    if context.reasoning.reads_lines() {
        marks.extend(asker.items().into_iter().map(|(id, when)| (id, Mark::Item(when))));
    }
    (costs, marks)
}

/// Evaluates the layers that rest on no guess, and groups the others into parts.
///
/// The new values may let the well-founded approximation cut more dependencies. That is tried
/// again for as long as the program shrinks by a fixed share, so the total cost stays linear.
fn cut(
    mut rest: Fragment,
    collector: Collector<'_>,
    values: &mut Values,
    context: &mut Context,
) -> Fallible<Option<Parts>> {
    if !context.techniques.splitting {
        return Ok(Some(collector.unsplit(rest)));
    }
    let mut worth_a_round = usize::MAX;
    loop {
        let size = rest.theory.rules.len();
        context.spend(size)?;
        let layers = Layers::new(&rest);
        if !settle::settle(&layers, values, context)? {
            return Ok(None);
        }
        let may_gain = context.techniques.well_founded && layers.settled_feeds_a_guess();
        if !may_gain || size >= worth_a_round {
            return collector.group(&layers, context).map(Some);
        }
        worth_a_round = size - size / 8;
        rest = layers.unsettled();
        if approximate(&mut rest, values, context)?.is_none() {
            return Ok(None);
        }
    }
}
