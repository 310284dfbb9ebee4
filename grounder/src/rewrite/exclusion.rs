//! Pairwise exclusions become counts: `:- p(A,T), p(B,T), A != B.` has n² instances for each `T`,
//! but says no more than `:- #count { A : p(A,T) } >= 2.`
//!
//! The body must fall into two halves that are equal up to renaming, one comparison `!=`, `<` or
//! `>` between a term and its renaming, any equations between a term and its renaming, and a rest
//! that shares no renamed variable. The count is monotone, so the head may be anything that
//! mentions no renamed variable, and the rule may be recursive.
//!
//! The trap: the subjective atoms of a program are those in the instances that are kept, and a
//! half that matches without a partner is in none. So a half with a subjective literal is
//! collected only together with one witness for the other half.

use super::variables::Origin;
use super::{Audience, Rewriter};
use crate::diagnostic::Fallible;
use crate::flat::{Effect, Expr, Goal, Kind, Part, Statement, Var};
use crate::symbol::Symbol;
use crate::syntax::term::Relation;
use crate::syntax::tree::{Function, Sign};

/// The search for a renaming is cubic, and exclusions are short.
const MAX_SIZE: usize = 48;

impl Rewriter<'_, '_> {
    pub(super) fn replace_exclusion(&mut self, statement: &mut Statement) -> Fallible {
        let is_small = statement.goals.len() <= MAX_SIZE && statement.variables <= MAX_SIZE;
        if self.settings.keeps_pairs
            || !is_small
            || !matches!(statement.effect, Effect::Derive | Effect::Choose)
        {
            return Ok(());
        }
        let Some(found) =
            (0..statement.goals.len()).find_map(|it| Exclusion::around(statement, it))
        else {
            return Ok(());
        };
        let mut half = found.goals(statement, Role::Left);
        let is_subjective = half.iter().any(|goal| matches!(goal, Goal::Subjective(_)));
        if is_subjective && self.settings.audience == Audience::Reader {
            return Ok(());
        }

        self.flat.outline.exclusions += 1;
        let scope = self.variables.len();
        let mut partner = found.goals(statement, Role::Right);
        for link in found.goals(statement, Role::Link) {
            let common = Expr::Variable(self.variables.fresh(Origin::Helper));
            for side in link.exprs() {
                let is_left = !side.is_known(&|it| found.side(it) != Side::Left);
                let goal = Goal::Compare(Relation::Equal, [common.clone(), side.clone()]);
                if is_left { half.push(goal) } else { partner.push(goal) }
            }
        }
        let mut shared = Vec::new();
        half.iter().for_each(|goal| goal.each_variable(&mut |it| shared.push(it)));
        shared.extend(found.shared());
        shared.retain(|&it| found.side(it) == Side::Shared);

        let mut rest = found.goals(statement, Role::Rest);
        let set = self.new_set(Kind::Aggregate(Function::Count), shared, self.span);
        let two = [(Relation::GreaterEqual, Expr::Symbol(Symbol::small(2)))];
        let domain = [&rest[..], &half].concat();
        rest.push(self.request(
            &set,
            Sign::Positive,
            &two,
            &domain,
            false,
            statement.is_classical(),
        )?);

        let own = half.len();
        if is_subjective {
            half.extend(partner.iter().filter_map(Goal::silenced));
            half.push(Goal::Compare(Relation::NotEqual, found.keys.clone()));
        }
        let witnesses = half.len() - own;
        self.collect(&set, Part::Condition, found.keys[..1].to_vec(), None, half)?;
        if let Some(collect) = self.flat.statements.last_mut() {
            collect.witnesses = witnesses;
        }
        (statement.goals, statement.variables) = (rest, self.variables.len());
        self.variables.truncate(scope);
        Ok(())
    }
}

#[derive(Clone)]
struct Exclusion {
    /// The two sides of the comparison.
    keys: [Expr; 2],
    /// For each variable that has been paired, its side and its image.
    renaming: Vec<Option<(Side, Var)>>,
    roles: Vec<Role>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    Shared,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Left,
    Right,
    /// An equation between a term and its renaming.
    Link,
    Comparison,
    Rest,
}

impl Exclusion {
    /// The exclusion that has the goal at `place` as its comparison, if there is one.
    fn around(statement: &Statement, place: usize) -> Option<Self> {
        let goals = &statement.goals;
        let Goal::Compare(Relation::NotEqual | Relation::Less | Relation::Greater, keys) =
            &goals[place]
        else {
            return None;
        };
        let renaming = vec![None; statement.variables];
        let mut found = Self { keys: keys.clone(), renaming, roles: vec![Role::Rest; goals.len()] };
        found.roles[place] = Role::Comparison;
        found = found.pairing(&keys[..1], &keys[1..])?;
        while let Some(next) =
            found.rest().find(|&it| goals[it].any_variable(|it| found.side(it) == Side::Left))
        {
            found = found.as_link(goals, next).or_else(|| found.with_partner(goals, next))?;
        }
        let is_shared = |variable| found.side(variable) == Side::Shared;
        let is_closed = found.rest().all(|it| !goals[it].any_variable(|it| !is_shared(it)))
            && statement.outputs().all(|expr| expr.is_known(&is_shared));
        (is_closed && found.roles.contains(&Role::Left)).then_some(found)
    }

    fn as_link(&self, goals: &[Goal], place: usize) -> Option<Self> {
        let Goal::Compare(Relation::Equal, sides) = &goals[place] else { return None };
        let (first, second) = sides.split_at(1);
        let mut found = self.pairing(first, second).or_else(|| self.pairing(second, first))?;
        found.roles[place] = Role::Link;
        goals[place].any_variable(|it| found.side(it) == Side::Right).then_some(found)
    }

    fn with_partner(&self, goals: &[Goal], place: usize) -> Option<Self> {
        self.rest().filter(|&other| other != place).find_map(|other| {
            let mut found = match (&goals[place], &goals[other]) {
                (Goal::Atom(a), Goal::Atom(b))
                    if (a.sign, a.silent, a.pattern.predicate)
                        == (b.sign, b.silent, b.pattern.predicate) =>
                {
                    self.clone()
                }
                (Goal::Subjective(a), Goal::Subjective(b))
                    if (a.hidden, a.sign, a.modality, a.inner, a.pattern.predicate)
                        == (b.hidden, b.sign, b.modality, b.inner, b.pattern.predicate) =>
                {
                    self.clone()
                }
                (Goal::Compare(a, _), Goal::Compare(b, _)) if a == b => self.clone(),
                (Goal::Range(a, ..), Goal::Range(b, ..)) => {
                    self.pairing(&[Expr::Variable(*a)], &[Expr::Variable(*b)])?
                }
                _ => return None,
            };
            (found.roles[place], found.roles[other]) = (Role::Left, Role::Right);
            found.pair(goals[place].exprs(), goals[other].exprs()).then_some(found)
        })
    }

    fn pairing(&self, left: &[Expr], right: &[Expr]) -> Option<Self> {
        let mut found = self.clone();
        found.pair(left, right).then_some(found)
    }

    /// Extends the renaming so that it takes `left` to `right`.
    fn pair(&mut self, left: &[Expr], right: &[Expr]) -> bool {
        let pair_one = |(left, right): (&Expr, &Expr)| {
            let same_top = match (left, right) {
                (Expr::Variable(a), Expr::Variable(b)) => self.rename(*a, *b),
                (Expr::Symbol(a), Expr::Symbol(b)) => a == b,
                (
                    Expr::Function { name, negative, .. },
                    Expr::Function { name: b, negative: c, .. },
                ) => (name, negative) == (b, c),
                (Expr::Unary(a), Expr::Unary(b)) => a.op == b.op,
                (Expr::Binary(a), Expr::Binary(b)) => a.op == b.op,
                _ => false,
            };
            same_top && self.pair(left.children(), right.children())
        };
        left.len() == right.len() && left.iter().zip(right).all(pair_one)
    }

    fn rename(&mut self, left: Var, right: Var) -> bool {
        let sides = if left == right { [Side::Shared; 2] } else { [Side::Left, Side::Right] };
        *self.renaming[left.index()].get_or_insert((sides[0], right)) == (sides[0], right)
            && *self.renaming[right.index()].get_or_insert((sides[1], left)) == (sides[1], left)
    }

    fn side(&self, variable: Var) -> Side {
        self.renaming.get(variable.index()).copied().flatten().map_or(Side::Shared, |it| it.0)
    }

    /// The variables that both halves or both keys mention.
    fn shared(&self) -> impl Iterator<Item = Var> {
        self.renaming.iter().flatten().filter(|it| it.0 == Side::Shared).map(|it| it.1)
    }

    fn rest(&self) -> impl Iterator<Item = usize> + use<> {
        let places = (0..self.roles.len()).filter(|&place| self.roles[place] == Role::Rest);
        places.collect::<Vec<_>>().into_iter()
    }

    fn goals(&self, statement: &Statement, role: Role) -> Vec<Goal> {
        statement
            .goals
            .iter()
            .zip(&self.roles)
            .filter(|it| *it.1 == role)
            .map(|it| it.0.clone())
            .collect()
    }
}
