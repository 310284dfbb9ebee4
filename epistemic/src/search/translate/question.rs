//! Gives the question subjective atoms to read: for the costs, their bound, and the items of a line.
//!
//! Each of these then is a function of what the search finds anyway. No rule reads the new atoms, so
//! the world views stay the same.

use elpis_grounder::ground::{Level, Lit, Program, Rule, Weight};
use rustc_hash::FxHashMap;

use crate::search::theory::{Fragment, Kind, Price, Subjective, SubjectiveId};

/// A subjective atom, and one of its values.
pub(crate) type Condition = (SubjectiveId, bool);

pub(crate) struct Asker<'a> {
    program: &'a Program,
    whole: &'a mut Fragment,
    ids: Vec<Option<SubjectiveId>>,
    asked: FxHashMap<(Lit, Kind), SubjectiveId>,
}

impl<'a> Asker<'a> {
    pub(crate) fn new(program: &'a Program, whole: &'a mut Fragment) -> Self {
        Self { program, ids: whole.ids_by_atom(), whole, asked: FxHashMap::default() }
    }

    /// The costs of a program in which each has one value in all answer sets of a world view.
    pub(crate) fn prices(&mut self) -> Vec<(SubjectiveId, Price)> {
        let program = self.program;
        let price = |(level, (lit, weight))| {
            let (id, when) = self.known(lit, Kind::Asked);
            (id, Price { level, when, weight })
        };
        terms(program).map(price).collect()
    }

    /// The costs of any program up to a constant, each paid if some answer set has it. Their sum is
    /// the worst case only where no two of them depend on each other.
    pub(crate) fn worst_prices(&mut self) -> Vec<(SubjectiveId, Price)> {
        let program = self.program;
        let price = |(level, (lit, weight)): (usize, (Lit, Weight))| {
            let (id, is_spared) = self.known(if weight > 0 { !lit } else { lit }, Kind::Spared);
            (id, Price { level, when: !is_spared, weight: weight.abs() })
        };
        terms(program).map(price).collect()
    }

    /// When each item that a line can lack is on it.
    pub(crate) fn items(&mut self) -> Vec<Condition> {
        let program = self.program;
        if program.has_show() {
            return program.shown().iter().map(|&(_, lit)| self.known(lit, Kind::Asked)).collect();
        }
        program.subjective().iter().map(|atom| self.known(atom.holds, Kind::Asked)).collect()
    }

    /// The subjective atom that says that no answer set costs more than the bound.
    pub(crate) fn within(&mut self, bound: &[Weight]) -> SubjectiveId {
        let exceeded = self.whole.theory.rules.new_atom();
        // That each higher priority costs at least what it may.
        let mut tight = Vec::new();
        for (level, &limit) in self.program.objective().iter().zip(bound) {
            let [reaches, exceeds] = self.compare(level, limit);
            self.whole
                .theory
                .rules
                .push(Rule::new(&[exceeded], &[&tight[..], &[exceeds]].concat()));
            tight.push(reaches);
        }
        self.known(exceeded.negative(), Kind::Asked).0
    }

    /// The literals that say that a priority costs at least the limit, and more.
    fn compare(&mut self, level: &Level, limit: Weight) -> [Lit; 2] {
        let rules = &mut self.whole.theory.rules;
        let (mut lits, mut weights, mut rest) = (Vec::new(), Vec::new(), limit);
        for &(lit, weight) in &level.literals {
            // A subjective atom may not stand in a weight body.
            let due = rules.new_atom();
            rules.push(Rule::new(&[due], &[lit]));
            lits.push(Lit::new(due, weight > 0));
            weights.push(weight.abs());
            rest = rest.saturating_sub(weight.min(0));
        }
        let total: Weight = weights.iter().sum();
        [rest, rest.saturating_add(1)].map(|bound| {
            let reached = rules.new_atom();
            if bound <= 0 {
                rules.push(Rule::new(&[reached], &[]));
            } else if bound <= total {
                rules.push(Rule::new(&[reached], &lits).with_sum(bound, &weights));
            }
            reached.positive()
        })
    }

    /// When a literal holds in all answer sets.
    fn known(&mut self, literal: Lit, kind: Kind) -> Condition {
        if let Some(&Some(id)) = self.ids.get(literal.atom().index()) {
            return (id, literal.is_positive());
        }
        let id = self.asked.entry((literal, kind)).or_insert_with(|| {
            let atom = self.whole.theory.rules.new_atom();
            self.whole.add_new(Subjective { atom, literal, kind })
        });
        (*id, true)
    }
}

fn terms(program: &Program) -> impl Iterator<Item = (usize, (Lit, Weight))> {
    let levels = program.objective().iter().enumerate();
    let all = levels.flat_map(|(index, level)| level.literals.iter().map(move |&it| (index, it)));
    all.filter(|(_, (_, weight))| *weight != 0)
}
