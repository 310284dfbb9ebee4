//! Writing aspif.

use std::fmt::{self, Display, Write};

use rustc_hash::FxHashMap;

use super::SHOWS_ALL;
use crate::ground::{Atom, Lit, Program, Rule, Weight};
use crate::symbol::Symbol;

impl Program {
    /// The program in the aspif format, which clasp reads.
    pub fn aspif(&self) -> impl Display + '_ {
        Aspif(self)
    }
}

struct Aspif<'a>(&'a Program);

/// Gathers lines, so that the formatter is called rarely.
struct Writer<'a, 'f> {
    program: &'a Program,
    out: &'a mut fmt::Formatter<'f>,
    buffer: String,
    symbol: String,
}

impl Display for Aspif<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = Writer {
            program: self.0,
            out,
            buffer: "asp 1 0 0\n".to_owned(),
            symbol: String::new(),
        };
        self.0.rules.iter().try_for_each(|rule| writer.rule(rule))?;
        writer.directives()?;
        writer.subjective_atoms()?;
        if self.0.first_subjective.is_some() && !self.0.has_show {
            writer.start("10 ").start(SHOWS_ALL).end()?;
        }
        writeln!(writer.out, "{}0", writer.buffer)
    }
}

impl Writer<'_, '_> {
    fn rule(&mut self, rule: Rule<'_>) -> fmt::Result {
        self.start("1").number(rule.choice).atoms(rule.head);
        match rule.sum {
            None => self.number(0).lits(rule.body),
            Some(sum) => {
                self.number(1).number(sum.bound).weighted(rule.body.len(), rule.weighted_body())
            }
        }
        .end()
    }

    fn directives(&mut self) -> fmt::Result {
        let program = self.program;
        for level in &program.objective {
            self.start("2").number(level.priority);
            self.weighted(level.literals.len(), level.literals.iter().copied()).end()?;
        }
        if let Some(atoms) = &program.projection {
            self.start("3").atoms(atoms).end()?;
        }
        for &symbol in &program.always_shown {
            self.start("4").symbol(symbol)?.lits(&[]).end()?;
        }
        for &(symbol, lit) in &program.shown {
            self.start("4").symbol(symbol)?.lits(&[lit]).end()?;
        }
        for it in &program.heuristics {
            self.start("7").number(it.modifier as u8).lit(it.atom.positive());
            self.number(it.bias).number(it.priority).lits(&it.condition).end()?;
        }
        Ok(())
    }

    /// Terms 0 and 1 are the operators, 2 to 4 the numbers of negations, and the rest symbols.
    fn subjective_atoms(&mut self) -> fmt::Result {
        let program = self.program;
        if program.subjective.is_empty() {
            return Ok(());
        }
        self.start("9 1 0 1 k\n9 1 1 1 m\n9 0 2 0\n9 0 3 1\n9 0 4 2").end()?;
        let about: FxHashMap<_, _> =
            program.knowledge.iter().map(|it| (it.atom, it.about)).collect();
        for (number, it) in (0..).zip(&program.subjective) {
            let atom = it.holds.atom();
            self.start("9 1").number(5 + number).symbol(it.symbol)?.end()?;
            self.start("9 4").number(number).number(2).number(2 + it.negations).number(5 + number);
            self.atoms(&[about[&atom]]).end()?;
            self.start("9 5").lit(atom.positive()).number(it.modality as u8);
            self.number(1).number(number).end()?;
        }
        Ok(())
    }

    fn start(&mut self, text: &str) -> &mut Self {
        self.buffer.push_str(text);
        self
    }

    fn number(&mut self, number: impl Into<i64>) -> &mut Self {
        self.buffer.push(' ');
        self.start(itoa::Buffer::new().format(number.into()))
    }

    fn lit(&mut self, lit: Lit) -> &mut Self {
        let number = lit.atom().index() as i64 + 1;
        self.number(if lit.is_positive() { number } else { -number })
    }

    fn atoms(&mut self, atoms: &[Atom]) -> &mut Self {
        atoms.iter().fold(self.number(atoms.len() as i64), |this, atom| this.lit(atom.positive()))
    }

    fn lits(&mut self, lits: &[Lit]) -> &mut Self {
        lits.iter().fold(self.number(lits.len() as i64), |this, &lit| this.lit(lit))
    }

    fn weighted(&mut self, count: usize, lits: impl Iterator<Item = (Lit, Weight)>) -> &mut Self {
        lits.fold(self.number(count as i64), |this, (lit, weight)| this.lit(lit).number(weight))
    }

    fn symbol(&mut self, symbol: Symbol) -> Result<&mut Self, fmt::Error> {
        self.symbol.clear();
        write!(self.symbol, "{}", self.program.symbols.display(symbol))?;
        self.number(self.symbol.len() as i64).start(" ");
        self.buffer.push_str(&self.symbol);
        Ok(self)
    }

    fn end(&mut self) -> fmt::Result {
        self.buffer.push('\n');
        if self.buffer.len() > 1 << 14 {
            self.out.write_str(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }
}
