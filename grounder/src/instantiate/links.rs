//! Equations that cannot be solved, but can be looked up: `V = U/2` links `V` to `user(U)`.

use crate::diagnostic::Fallible;
use crate::flat::{Expr, Flat, Goal, Inversion, Pattern, Statement, Var};
use crate::host::Monitor;
use crate::symbol::Symbols;
use crate::syntax::term::Relation;

/// Finding links takes time in the square of the goals.
const MAX_GOALS: usize = 64;

/// The widest interval that is worth a table.
const MAX_TABLE: i64 = 1 << 26;

/// An equation whose one side is an operation on the variables of one goal.
pub(super) struct Link<'a> {
    pub(super) goal: usize,
    pub(super) computed: &'a Expr,
    pub(super) key: &'a Expr,
}

impl Link<'_> {
    /// Whether it would narrow the matches of its goal.
    pub(super) fn applies(&self, is_bound: &impl Fn(Var) -> bool) -> bool {
        self.key.is_known(is_bound) && !self.computed.is_known(is_bound)
    }
}

/// The links of a statement to the goals that are `indexable`.
pub(super) fn links(statement: &Statement, indexable: impl Fn(&Goal) -> bool) -> Vec<Link<'_>> {
    let (goals, mut links) = (&statement.goals, Vec::new());
    for goal in goals.iter().filter(|_| goals.len() <= MAX_GOALS) {
        let Goal::Compare(Relation::Equal, [left, right]) = goal else { continue };
        for (computed, key) in [(left, right), (right, left)] {
            if computed.is_solvable(&|_| false, Inversion::Linear) {
                continue;
            }
            for (place, goal) in goals.iter().enumerate().filter(|it| indexable(it.1)) {
                if computed.is_known(&|variable| goal.any_variable(|it| it == variable)) {
                    links.push(Link { goal: place, computed, key });
                }
            }
        }
    }
    links
}

/// Turns each fixed interval that has a link into facts, which can be indexed, if its statement is
/// recursive. Otherwise `t(U) :- U = 1..n, t(U/2).` would count to `n` for each new `t`.
pub(super) fn tabulate_intervals(
    flat: &mut Flat,
    symbols: &mut Symbols,
    monitor: &mut Monitor<'_>,
) -> Fallible {
    let Flat { statements, predicates, facts, .. } = flat;
    let is_open = |goal: &Goal| goal.as_positive().is_some_and(|it| it.open);
    for (number, statement) in statements.iter_mut().enumerate() {
        if statement.variables == 0 || !statement.goals.iter().any(is_open) {
            continue;
        }
        range_over_named_variables(&mut statement.goals);
        let linked = links(statement, |goal| matches!(goal, Goal::Range(..)));
        for place in linked.iter().map(|link| link.goal).collect::<Vec<_>>() {
            let Goal::Range(variable, ref bounds, span) = statement.goals[place] else { continue };
            let bound = |end: usize| symbols.as_number(bounds[end].as_symbol()?);
            let is_narrow = |it: &(i32, i32)| i64::from(it.1) - i64::from(it.0) < MAX_TABLE;
            let Some((lower, upper)) = bound(0).zip(bound(1)).filter(is_narrow) else { continue };
            let name = symbols.name(&format!("#interval'{number}'{place}"));
            for value in lower..=upper {
                facts.push(name, false, &[symbols.number(value)], span);
                monitor.spend(1, || size_of_val(&facts.arguments[..]))?;
            }
            let (predicate, arguments) =
                (predicates.scratch(name, 1), vec![Expr::Variable(variable)]);
            statement.goals[place] = Goal::domain(Pattern { predicate, arguments });
        }
    }
    Ok(())
}

/// `U = 1..n` has become `V = 1..n, U = V`. Moves the interval to `U`, which other goals mention.
fn range_over_named_variables(goals: &mut [Goal]) {
    for place in 1..goals.len() {
        if let [Goal::Range(own, bounds, _), Goal::Compare(Relation::Equal, sides)] =
            &mut goals[place - 1..=place]
            && bounds.iter().all(|bound| bound.as_symbol().is_some())
            && let [Expr::Variable(left), Expr::Variable(right)] = *sides
            && [left, right].contains(own)
        {
            *own = if left == *own { right } else { left };
        }
    }
}
