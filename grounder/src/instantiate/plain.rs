//! Running plain rules. They have no variables, so each runs once, and needs no plan.

use smallvec::SmallVec;

use super::Engine;
use super::agenda::Agenda;
use super::draft::TRUE;
use crate::diagnostic::Fallible;
use crate::flat::PredicateId;
use crate::ground::Rule;
use crate::symbol::Symbol;
use crate::syntax::plain_rules::{PlainLiteral, Role};

impl<'a> Engine<'a, '_> {
    /// The literals of a member of a component that is a plain rule.
    pub(super) fn plain_rule(&self, member: u32) -> &'a [PlainLiteral] {
        let plain = &self.flat.plain;
        &plain.literals[plain.range(member as usize - self.flat.statements.len())]
    }

    /// Runs a plain rule of a recursive component, or puts its `task` to sleep until an atom is
    /// derived. The atoms before `next_gate` are known to be.
    pub(super) fn run_plain_task(
        &mut self,
        rule: &[PlainLiteral],
        next_gate: &mut u32,
        task: usize,
        agenda: &mut Agenda,
    ) -> Fallible {
        for literal in &rule[*next_gate as usize..] {
            if literal.role == Role::Positive && literal.open {
                let (predicate, arguments) = self.split(literal.atom);
                if self.relations[predicate.index()].find(arguments).is_none() {
                    agenda.sleep(task, predicate, arguments);
                    return self.spend(1);
                }
            }
            *next_gate += 1;
        }
        let heads = rule.iter().take_while(|it| it.role.is_head()).map(|it| self.split(it.atom).0);
        let mut before: SmallVec<[_; 2]> =
            heads.map(|it| (it, self.relations[it.index()].len())).collect();
        before.sort_unstable();
        before.dedup();
        self.run_plain(rule)?;
        for (predicate, first) in before {
            self.spend(agenda.announce(predicate, &self.relations[predicate.index()].rows, first))?;
        }
        Ok(())
    }

    pub(super) fn run_plain(&mut self, rule: &[PlainLiteral]) -> Fallible {
        self.current = None;
        self.spend(2 * rule.len())?;
        let (head, body) = rule.split_at(rule.partition_point(|it| it.role.is_head()));
        self.body.clear();
        if !body.iter().all(|&literal| self.match_plain(literal)) {
            return Ok(());
        }
        if head.is_empty() {
            self.draft.rules.push(Rule::new(&[], &self.body));
        }
        for literal in head {
            let (predicate, arguments) =
                self.flat.predicates.split(literal.atom, &self.eval.symbols);
            self.row.clear();
            self.row.extend_from_slice(arguments);
            if literal.role == Role::Head {
                self.derive(predicate);
                continue;
            }
            let lit = self.relations[predicate.index()].add_atom(&self.row, &mut self.draft.rules);
            if lit != TRUE {
                self.draft.choose(lit.atom(), &self.body);
            }
        }
        Ok(())
    }

    /// Adds a literal to the body unless it is true, and says whether it can hold.
    fn match_plain(&mut self, PlainLiteral { atom, role, open }: PlainLiteral) -> bool {
        let (predicate, arguments) = self.flat.predicates.split(atom, &self.eval.symbols);
        let (relation, is_positive) =
            (&mut self.relations[predicate.index()], role == Role::Positive);
        let lit = match relation.find(arguments) {
            Some(TRUE) => return is_positive,
            None if is_positive || !open => return !is_positive,
            Some(lit) => lit,
            None => relation.reserve(arguments, &mut self.draft.rules).positive(),
        };
        self.body.push(if is_positive { lit } else { !lit });
        true
    }

    fn split(&self, atom: Symbol) -> (PredicateId, &[Symbol]) {
        self.flat.predicates.split(atom, &self.eval.symbols)
    }
}
