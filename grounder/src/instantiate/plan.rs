//! Compiling a statement to a join: the order of its goals, and how each is matched.
//!
//! The order is greedy. Whatever can only fail or compute comes as soon as its variables are
//! bound. Among the *generators*, which can match many times, the one with the fewest expected
//! matches comes next, and one that shares no variable with what is bound comes last.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::index::{Cell, Shape};
use super::links::{Link, links};
use super::matcher::Matcher;
use super::relation::Relation;
use crate::diagnostic::Fallible;
use crate::flat::{AtomGoal, Call, Expr, Goal, Inversion, Statement, SubjectiveGoal, Var};
use crate::graph::Groups;
use crate::host::Monitor;
use crate::source::Span;
use crate::symbol::Symbols;
use crate::syntax::term::Relation as Comparison;
use crate::syntax::tree::Sign;

/// A join. Its *level* `n` is the choice of its n-th generator, and level 0 is the start.
#[derive(Default, Debug)]
pub(super) struct Plan<'a> {
    pub(super) steps: Vec<Step<'a>>,
    /// The step of each generator.
    pub(super) generators: Vec<usize>,
    /// The last level that the effect's values depend on.
    pub(super) output_level: usize,
    pub(super) subjective: Vec<&'a SubjectiveGoal>,
}

impl Plan<'_> {
    /// Makes the join skip the matches that it has had before. Returns how many values name one.
    pub(super) fn skip_repeats(&mut self) -> usize {
        let chosen = self.generators.iter().flat_map(|&step| match &self.steps[step].op {
            Op::Scan(_, binds) | Op::Probe { binds, .. } => binds,
            Op::Count(variable, ..) | Op::Call(variable, _) => std::slice::from_ref(variable),
            _ => unreachable!("nothing else is a generator"),
        });
        let chosen: Box<[Var]> = chosen.copied().collect();
        let (width, back) = (chosen.len(), self.generators.len());
        let place = self.generators.last().map_or(0, |last| last + 1);
        self.steps.insert(place, Step { op: Op::IsNew(chosen.clone()), goal: 0, back });
        self.steps.push(Step { op: Op::Remember(chosen), goal: 0, back });
        width
    }
}

#[derive(Debug)]
pub(super) struct Step<'a> {
    pub(super) op: Op<'a>,
    pub(super) goal: usize,
    /// The last level that its inputs depend on. If it has no match, no later choice can help.
    pub(super) back: usize,
}

#[derive(Debug)]
pub(super) enum Op<'a> {
    /// A generator that binds each argument to a variable.
    Scan(&'a AtomGoal, Box<[Var]>),
    /// A generator that reads a bucket of an index.
    Probe {
        goal: &'a AtomGoal,
        index: usize,
        key: Box<[Expr]>,
        binds: Box<[Var]>,
    },
    /// A generator of the integers between two bounds.
    Count(Var, &'a [Expr; 2], Span),
    /// A generator of the values of a function of the host.
    Call(Var, &'a Call),
    /// A positive atom whose arguments are known.
    Lookup(&'a AtomGoal),
    /// An atom under `not` or `not not`.
    Negated(&'a AtomGoal),
    Test(Comparison, &'a [Expr; 2]),
    Solve(&'a Expr, Matcher<'a>),
    Within(Var, &'a [Expr; 2], Span),
    /// The variable is bound, and must be among the function's values.
    Returns(Var, &'a Call),
    /// No earlier match had these values.
    IsNew(Box<[Var]>),
    Remember(Box<[Var]>),
}

/// How soon a goal should come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
enum Rank {
    Comparison,
    Lookup,
    Negated,
    Assignment,
    /// The goal that reads only the new atoms.
    Delta,
    Generator {
        witness: bool,
        unrelated: bool,
        matches: u64,
    },
}

/// What planning reads and changes besides the statement.
pub(super) struct Planner<'a, 'b, 'h> {
    pub(super) statement: &'a Statement,
    pub(super) delta: Option<usize>,
    pub(super) relations: &'b mut [Relation],
    pub(super) symbols: &'b Symbols,
    pub(super) monitor: &'b mut Monitor<'h>,
    pub(super) memory: usize,
}

impl<'a> Planner<'a, '_, '_> {
    pub(super) fn plan(mut self) -> Fallible<Plan<'a>> {
        let Statement { goals, variables, .. } = self.statement;
        let mut plan = Plan { steps: Vec::with_capacity(goals.len()), ..Plan::default() };
        let (mut bound, mut levels) = (vec![false; *variables], vec![0; *variables]);
        let links = links(self.statement, |goal| {
            let relation = |it: &AtomGoal| &self.relations[it.pattern.predicate.index()];
            goal.as_positive().is_some_and(|it| relation(it).admits_computed_keys())
        });
        let mut uses = Vec::new();
        for link in &links {
            link.key.each_variable(&mut |variable| uses.push((variable.index(), link.goal)));
        }
        let mut queue = BinaryHeap::with_capacity(goals.len());
        for (place, goal) in goals.iter().enumerate() {
            goal.each_variable(&mut |variable| uses.push((variable.index(), place)));
            queue.extend(self.rank(place, &links, &bound).map(|rank| Reverse((rank, place))));
        }
        self.monitor.spend(8 + goals.len() + variables / 8, || self.memory)?;
        let uses = (!uses.is_empty()).then(|| Groups::new(*variables, uses));

        // Binding a variable only ever moves a goal forward, so its older entries can be skipped.
        let (mut done, mut new) = (vec![false; goals.len()], Vec::new());
        while let Some(Reverse((_, place))) = queue.pop() {
            if std::mem::replace(&mut done[place], true) {
                continue;
            }
            let mut back = 0;
            let depend = &mut |variable: Var| back = back.max(levels[variable.index()]);
            let keys: Vec<_> = applying(&links, place, &bound).collect();
            goals[place].each_variable(depend);
            keys.iter().for_each(|link| link.key.each_variable(depend));
            let op = self.compile(&goals[place], &keys, &mut bound, &mut new);
            let mut level = back;
            if matches!(op, Op::Scan(..) | Op::Probe { .. } | Op::Count(..) | Op::Call(..)) {
                plan.generators.push(plan.steps.len());
                level = plan.generators.len();
            }
            plan.steps.push(Step { op, goal: place, back });
            for variable in new.drain(..) {
                levels[variable.index()] = level;
                for &other in
                    uses.iter().flat_map(|uses| &uses[variable.index()]).filter(|&&it| !done[it])
                {
                    queue.extend(
                        self.rank(other, &links, &bound).map(|rank| Reverse((rank, other))),
                    );
                    self.monitor.spend(1 + goals[other].exprs().len(), || self.memory)?;
                }
            }
        }

        plan.subjective.extend(
            goals
                .iter()
                .filter_map(|it| if let Goal::Subjective(it) = it { Some(it) } else { None }),
        );
        assert_eq!(plan.steps.len() + plan.subjective.len(), goals.len(), "a statement is unsafe");
        let subjective = plan.subjective.iter().flat_map(|goal| &goal.pattern.arguments);
        for output in self.statement.outputs().chain(subjective) {
            output.each_variable(&mut |it| {
                plan.output_level = plan.output_level.max(levels[it.index()])
            });
        }
        Ok(plan)
    }

    /// The rank of a goal, if it can come next.
    fn rank(&self, place: usize, links: &[Link<'_>], bound: &[bool]) -> Option<Rank> {
        let is_bound = &|variable: Var| bound[variable.index()];
        let goal = &self.statement.goals[place];
        let is_known = goal.exprs().iter().all(|expr| expr.is_known(is_bound));
        let keys = applying(links, place, bound).count();
        let generator = |matches: f64| Rank::Generator {
            witness: place + self.statement.witnesses >= self.statement.goals.len(),
            unrelated: matches > 1.0 && keys == 0 && !goal.any_variable(is_bound),
            matches: (matches * 16.0) as u64,
        };
        match goal {
            Goal::Atom(atom) if atom.sign != Sign::Positive => is_known.then_some(Rank::Negated),
            Goal::Atom(_) if is_known => Some(Rank::Lookup),
            Goal::Atom(_) if self.delta == Some(place) => Some(Rank::Delta),
            Goal::Atom(atom) => {
                let rows = self.relations[atom.pattern.predicate.index()].len();
                let share = free_share(&atom.pattern.arguments, is_bound) / (1 + keys) as f64;
                Some(generator((rows as f64).powf(share)))
            }
            Goal::Compare(..) if is_known => Some(Rank::Comparison),
            Goal::Compare(Comparison::Equal, sides) => {
                known_side(sides, bound).map(|_| Rank::Assignment)
            }
            Goal::Range(variable, ..) if is_known && is_bound(*variable) => Some(Rank::Comparison),
            // A function should not see arguments that a cheap goal would have ruled out.
            Goal::Call(..) if is_known => Some(generator(1.0)),
            Goal::Range(_, bounds, _) if is_known => {
                let number = |it: &Expr| self.symbols.as_number(it.as_symbol()?).map(f64::from);
                let width = number(&bounds[0])
                    .zip(number(&bounds[1]))
                    .map(|(lower, upper)| upper - lower + 1.0);
                Some(generator(width.unwrap_or(UNKNOWN_WIDTH)))
            }
            _ => None,
        }
    }

    /// The step for a goal. The variables that it binds become `bound`, and are added to `new`.
    fn compile(
        &mut self,
        goal: &'a Goal,
        links: &[&Link<'_>],
        bound: &mut [bool],
        new: &mut Vec<Var>,
    ) -> Op<'a> {
        let is_known = !goal.any_variable(|variable| !bound[variable.index()]);
        match goal {
            Goal::Atom(goal) if goal.sign != Sign::Positive => Op::Negated(goal),
            Goal::Atom(goal) if is_known => Op::Lookup(goal),
            Goal::Atom(goal) => {
                let (mut cells, mut key) = (Vec::new(), Vec::new());
                describe(&goal.pattern.arguments, bound, &mut cells, &mut key, new);
                if links.is_empty() && cells.iter().all(|&cell| cell == Cell::Free) {
                    return Op::Scan(goal, new[..].into());
                }
                let computed = links.iter().map(|it| over_cells(it.computed, &key, new)).collect();
                key.extend(links.iter().map(|link| link.key.clone()));
                let shape = Shape { cells, computed };
                let index = self.relations[goal.pattern.predicate.index()].index(shape);
                Op::Probe { goal, index, key: key.into(), binds: new[..].into() }
            }
            Goal::Compare(relation, sides) => {
                match known_side(sides, bound).filter(|_| !is_known) {
                    Some(side) => {
                        Op::Solve(&sides[side], Matcher::new(&sides[1 - side], bound, new))
                    }
                    None => Op::Test(*relation, sides),
                }
            }
            Goal::Range(variable, bounds, span) if is_known => Op::Within(*variable, bounds, *span),
            Goal::Range(variable, bounds, span) => {
                bound[variable.index()] = true;
                new.push(*variable);
                Op::Count(*variable, bounds, *span)
            }
            Goal::Call(variable, call) if is_known => Op::Returns(*variable, call),
            Goal::Call(variable, call) => {
                bound[variable.index()] = true;
                new.push(*variable);
                Op::Call(*variable, call)
            }
            Goal::Subjective(_) => unreachable!("a subjective goal has no rank"),
        }
    }
}

/// The links that would narrow the matches of the goal at `place`.
fn applying<'l, 'a>(
    links: &'l [Link<'a>],
    place: usize,
    bound: &[bool],
) -> impl Iterator<Item = &'l Link<'a>> {
    links.iter().filter(move |link| link.goal == place && link.applies(&|it| bound[it.index()]))
}

/// An expression over the variables of a goal, as one over the cells of its [`Shape`].
fn over_cells(expr: &Expr, key: &[Expr], free: &[Var]) -> Expr {
    let mut expr = expr.clone();
    expr.rename(&|variable| {
        let mut cells = key.iter().map(Expr::as_variable).chain(free.iter().copied().map(Some));
        Var::from_index(cells.position(|it| it == Some(variable)).expect("the goal has it"))
    });
    expr
}

/// The guess at the width of an interval whose bounds have variables.
const UNKNOWN_WIDTH: f64 = 16.0;

/// The side of an equation that gives the variables of the other.
fn known_side(sides: &[Expr; 2], bound: &[bool]) -> Option<usize> {
    let is_bound = &|variable: Var| bound[variable.index()];
    (0..2).find(|&it| {
        sides[it].is_known(is_bound) && sides[1 - it].is_solvable(is_bound, Inversion::Known)
    })
}

/// How much of some arguments is unknown, from 0 to 1. With `n` rows and columns that are equally
/// varied, a goal has about `n` to this power matches.
fn free_share(exprs: &[Expr], is_bound: &impl Fn(Var) -> bool) -> f64 {
    let share = |expr: &Expr| match expr {
        Expr::Function { arguments, .. } => free_share(arguments, is_bound),
        _ => f64::from(u8::from(!expr.is_known(is_bound))),
    };
    exprs.iter().map(share).sum::<f64>() / exprs.len() as f64
}

/// Sorts the leaves of a goal's arguments into those that are known and those that it binds.
fn describe(
    exprs: &[Expr],
    bound: &mut [bool],
    shape: &mut Vec<Cell>,
    key: &mut Vec<Expr>,
    new: &mut Vec<Var>,
) {
    for expr in exprs {
        let cell = match (expr, expr.top()) {
            (_, Some(top)) => Cell::Function(top),
            (Expr::Variable(variable), _)
                if !std::mem::replace(&mut bound[variable.index()], true) =>
            {
                new.push(*variable);
                Cell::Free
            }
            _ => match new.iter().position(|&it| *expr == Expr::Variable(it)) {
                Some(free) => Cell::Repeat(free),
                None => {
                    key.push(expr.clone());
                    Cell::Key
                }
            },
        };
        shape.push(cell);
        describe(expr.children(), bound, shape, key, new);
    }
}
