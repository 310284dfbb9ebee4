//! Compiling a statement to a join: the order of its goals, and how each is matched.
//!
//! The order is greedy. Whatever can only fail or compute comes as soon as its variables are
//! bound. Among the *generators*, which can match many times, the one with the fewest expected
//! matches comes next, and one that shares no variable with what is bound comes last.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::index::Cell;
use super::matcher::Matcher;
use super::relation::Relation;
use crate::diagnostic::Fallible;
use crate::flat::{AtomGoal, Expr, Goal, Inversion, Statement, SubjectiveGoal, Var};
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
    /// A positive atom whose arguments are known.
    Lookup(&'a AtomGoal),
    /// An atom under `not` or `not not`.
    Negated(&'a AtomGoal),
    Test(Comparison, &'a [Expr; 2]),
    Solve(&'a Expr, Matcher<'a>),
    Within(Var, &'a [Expr; 2], Span),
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
        let mut uses = Vec::new();
        let mut queue = BinaryHeap::with_capacity(goals.len());
        for (place, goal) in goals.iter().enumerate() {
            goal.each_variable(&mut |variable| uses.push((variable.index(), place)));
            queue.extend(self.rank(place, &bound).map(|rank| Reverse((rank, place))));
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
            goals[place].each_variable(&mut |variable| back = back.max(levels[variable.index()]));
            let op = self.compile(&goals[place], &mut bound, &mut new);
            let mut level = back;
            if matches!(op, Op::Scan(..) | Op::Probe { .. } | Op::Count(..)) {
                plan.generators.push(plan.steps.len());
                level = plan.generators.len();
            }
            plan.steps.push(Step { op, goal: place, back });
            for variable in new.drain(..) {
                levels[variable.index()] = level;
                for &other in
                    uses.iter().flat_map(|uses| &uses[variable.index()]).filter(|&&it| !done[it])
                {
                    queue.extend(self.rank(other, &bound).map(|rank| Reverse((rank, other))));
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
    fn rank(&self, place: usize, bound: &[bool]) -> Option<Rank> {
        let is_bound = &|variable: Var| bound[variable.index()];
        let goal = &self.statement.goals[place];
        let is_known = goal.exprs().iter().all(|expr| expr.is_known(is_bound));
        let generator = |matches: f64| Rank::Generator {
            witness: place + self.statement.witnesses >= self.statement.goals.len(),
            unrelated: matches > 1.0 && !goal.any_variable(is_bound),
            matches: (matches * 16.0) as u64,
        };
        match goal {
            Goal::Atom(atom) if atom.sign != Sign::Positive => is_known.then_some(Rank::Negated),
            Goal::Atom(_) if is_known => Some(Rank::Lookup),
            Goal::Atom(_) if self.delta == Some(place) => Some(Rank::Delta),
            Goal::Atom(atom) => {
                let rows = self.relations[atom.pattern.predicate.index()].len();
                Some(generator((rows as f64).powf(free_share(&atom.pattern.arguments, is_bound))))
            }
            Goal::Compare(..) if is_known => Some(Rank::Comparison),
            Goal::Compare(Comparison::Equal, sides) => {
                known_side(sides, bound).map(|_| Rank::Assignment)
            }
            Goal::Range(variable, ..) if is_known && is_bound(*variable) => Some(Rank::Comparison),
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
    fn compile(&mut self, goal: &'a Goal, bound: &mut [bool], new: &mut Vec<Var>) -> Op<'a> {
        let is_known = !goal.any_variable(|variable| !bound[variable.index()]);
        match goal {
            Goal::Atom(goal) if goal.sign != Sign::Positive => Op::Negated(goal),
            Goal::Atom(goal) if is_known => Op::Lookup(goal),
            Goal::Atom(goal) => {
                let (mut shape, mut key) = (Vec::new(), Vec::new());
                describe(&goal.pattern.arguments, bound, &mut shape, &mut key, new);
                if shape.iter().all(|&cell| cell == Cell::Free) {
                    return Op::Scan(goal, new[..].into());
                }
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
            Goal::Subjective(_) => unreachable!("a subjective goal has no rank"),
        }
    }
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
