//! The numeric format of lparse and smodels.
//!
//! It has no constraints, no weight body under a choice or a disjunction, no negative costs, and
//! names only for atoms. Atom 1, which is declared false, and fresh atoms make up for these.

use std::fmt::{self, Display};

use crate::ground::{Atom, Lit, Program, Rule, Weight};

const FALSE: usize = 1;

impl Program {
    /// The program in the format of smodels, unless it has subjective literals, `#project` or
    /// `#heuristic`. As in gringo, a negative cost becomes a positive one on the complement, which
    /// shifts all costs by the same amount.
    pub fn smodels(&self) -> Option<impl Display + '_> {
        let is_basic = self.projection().is_none() && self.heuristics().is_empty();
        (is_basic && self.first_subjective().is_none()).then_some(Smodels(self))
    }
}

struct Smodels<'a>(&'a Program);

struct Writer<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    /// The atoms of the program, and the fresh ones so far.
    atoms: usize,
}

impl Display for Smodels<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let program = self.0;
        let mut writer = Writer { out, atoms: program.rules().atom_count() };
        program.rules().iter().try_for_each(|rule| writer.rule(rule))?;
        // A later statement has the higher priority.
        for level in program.objective().iter().rev() {
            let positive = |&(lit, weight): &(Lit, Weight)| {
                (if weight < 0 { !lit } else { lit }, weight.abs())
            };
            write!(writer.out, "6 0")?;
            writer.body(level.literals.iter().map(positive), true)?;
        }
        let first_named = writer.atoms;
        let always = program.always_shown().iter().map(|&symbol| (symbol, None));
        let shown = always.chain(program.shown().iter().map(|&(symbol, lit)| (symbol, Some(lit))));
        for (_, lit) in shown.clone() {
            let named = writer.fresh();
            writer.rule(Rule::new(&[named], lit.as_slice()))?;
        }
        writeln!(out, "0")?;
        for (index, (symbol, _)) in (first_named..).zip(shown) {
            let atom = number(Atom::from_index(index));
            writeln!(out, "{atom} {}", program.symbols().display(symbol))?;
        }
        writeln!(out, "0\nB+\n0\nB-\n{FALSE}\n0\n1")
    }
}

impl Writer<'_, '_> {
    fn rule(&mut self, rule: Rule<'_>) -> fmt::Result {
        let is_normal = !rule.choice && rule.head.len() <= 1;
        let only_head = rule.head.first().map_or(FALSE, |&atom| number(atom));
        match rule.sum {
            _ if rule.choice && rule.head.is_empty() => return Ok(()),
            None if is_normal => write!(self.out, "1 {only_head}")?,
            Some(sum) if is_normal => write!(self.out, "5 {only_head} {}", sum.bound.max(0))?,
            None => {
                write!(self.out, "{} {}", if rule.choice { 3 } else { 8 }, rule.head.len())?;
                rule.head.iter().try_for_each(|&atom| write!(self.out, " {}", number(atom)))?;
            }
            Some(_) => {
                let reached = self.fresh();
                self.rule(Rule { choice: false, head: &[reached], ..rule })?;
                return self.rule(Rule { body: &[reached.positive()], sum: None, ..rule });
            }
        }
        self.body(rule.weighted_body(), rule.sum.is_some())
    }

    /// Ends a line with the literals, the negative ones first.
    fn body(
        &mut self,
        lits: impl Iterator<Item = (Lit, Weight)>,
        has_weights: bool,
    ) -> fmt::Result {
        let mut lits: Vec<_> = lits.collect();
        lits.sort_by_key(|(lit, _)| lit.is_positive());
        let negative = lits.partition_point(|(lit, _)| !lit.is_positive());
        write!(self.out, " {} {negative}", lits.len())?;
        lits.iter().try_for_each(|(lit, _)| write!(self.out, " {}", number(lit.atom())))?;
        if has_weights {
            lits.iter().try_for_each(|(_, weight)| write!(self.out, " {weight}"))?;
        }
        writeln!(self.out)
    }

    fn fresh(&mut self) -> Atom {
        self.atoms += 1;
        Atom::from_index(self.atoms - 1)
    }
}

fn number(atom: Atom) -> usize {
    FALSE + 1 + atom.index()
}
