//! Lowering literals to goals.

use super::{Lowered, Rewriter, Stop};
use crate::flat::{Expr, Goal, Pattern, PredicateId, SubjectiveGoal};
use crate::symbol::Signature;
use crate::syntax::term::{Relation, Term};
use crate::syntax::tree::{Atom, Literal, LiteralKind, Sign, Subjective};

impl Rewriter<'_, '_> {
    pub(super) fn literals(&mut self, literals: &[Literal], goals: &mut Vec<Goal>) -> Lowered {
        literals.iter().try_for_each(|literal| self.literal(literal.sign, &literal.kind, goals))
    }

    /// Lowers a literal of a body or a condition. If it has an atom, that is the last goal.
    pub(super) fn literal(
        &mut self,
        sign: Sign,
        kind: &LiteralKind,
        goals: &mut Vec<Goal>,
    ) -> Lowered {
        match kind {
            LiteralKind::Boolean(value) if *value == (sign == Sign::Not) => {
                return Err(Stop::Dropped);
            }
            LiteralKind::Boolean(_) => {}
            LiteralKind::Comparison(first, chain) => self.chain(sign, first, chain, goals)?,
            LiteralKind::Subjective(literal) => self.subjective(sign, literal, true, goals)?,
            LiteralKind::Atom(atom) => {
                let mut pattern = self.body_atom(atom, goals)?;
                if sign == Sign::Positive {
                    self.extract_arithmetic(&mut pattern.arguments, goals);
                } else {
                    self.project_anonymous(&mut pattern)?;
                }
                goals.push(Goal::atom(sign, pattern));
            }
        }
        Ok(())
    }

    pub(super) fn subjective(
        &mut self,
        sign: Sign,
        &Subjective { modality, inner, ref atom }: &Subjective,
        hidden: bool,
        goals: &mut Vec<Goal>,
    ) -> Lowered {
        let pattern = self.body_atom(atom, goals)?;
        goals.push(Goal::Subjective(SubjectiveGoal { hidden, sign, modality, inner, pattern }));
        Ok(())
    }

    pub(super) fn body_atom(&mut self, atom: &Atom, goals: &mut Vec<Goal>) -> Lowered<Pattern> {
        self.pattern(atom, goals, |this, signature| this.used_predicate(signature, atom.span))
    }

    pub(super) fn head_atom(&mut self, atom: &Atom, goals: &mut Vec<Goal>) -> Lowered<Pattern> {
        self.pattern(atom, goals, Self::defined_predicate)
    }

    /// Picks one alternative of an atom. Its `predicate` is noted even if the rule is then dropped.
    fn pattern(
        &mut self,
        atom: &Atom,
        goals: &mut Vec<Goal>,
        predicate: impl FnOnce(&mut Self, Signature) -> PredicateId,
    ) -> Lowered<Pattern> {
        self.pools.size += 1;
        let arguments = match self.pools.pick(1 + atom.alternatives.len()) {
            0 => &atom.arguments,
            pick => &atom.alternatives[pick - 1],
        };
        let signature = atom.signature(arguments);
        if let Some((signature, values)) = self.negated_constant(signature) {
            let arguments = values.into_iter().map(Expr::Symbol).collect();
            return Ok(Pattern { predicate: predicate(self, signature), arguments });
        }
        let predicate = predicate(self, signature);
        Ok(Pattern { predicate, arguments: self.terms(arguments, goals)? })
    }

    /// A chain is the conjunction of its links. Negated, it is a disjunction: a kind of pool.
    fn chain(
        &mut self,
        sign: Sign,
        first: &Term,
        chain: &[(Relation, Term)],
        goals: &mut Vec<Goal>,
    ) -> Lowered {
        if sign == Sign::Not {
            let broken = self.pools.pick(chain.len());
            let left = broken.checked_sub(1).map_or(first, |before| &chain[before].1);
            let (relation, right) = &chain[broken];
            let sides = [self.term(left, goals)?, self.term(right, goals)?];
            return self.compare(relation.complement(), sides, goals);
        }
        let mut left = self.term(first, goals)?;
        for (relation, right) in chain {
            let right = self.term(right, goals)?;
            self.compare(*relation, [std::mem::replace(&mut left, right.clone()), right], goals)?;
        }
        Ok(())
    }

    fn compare(&mut self, relation: Relation, sides: [Expr; 2], goals: &mut Vec<Goal>) -> Lowered {
        let holds = match (relation, sides) {
            (_, [Expr::Symbol(left), Expr::Symbol(right)]) => {
                relation.admits(self.eval.symbols.compare(left, right))
            }
            // Equating the arguments one by one builds no terms, and lets each bind on its own.
            (
                Relation::Equal,
                [
                    Expr::Function { name, negative, arguments },
                    Expr::Function { name: other, negative: sign, arguments: others },
                ],
            ) => {
                let same_top = (name, negative, arguments.len()) == (other, sign, others.len());
                for sides in arguments.into_iter().zip(others).filter(|_| same_top) {
                    self.compare(relation, sides.into(), goals)?;
                }
                same_top
            }
            (_, mut sides) => {
                for side in sides.iter_mut().filter(|_| relation == Relation::Equal) {
                    if let Expr::Function { arguments, .. } = side {
                        self.extract_arithmetic(arguments, goals);
                    }
                }
                goals.push(Goal::Compare(relation, sides));
                true
            }
        };
        if holds { Ok(()) } else { Err(Stop::Dropped) }
    }
}
