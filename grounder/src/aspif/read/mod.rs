//! Reading aspif. Atoms are renumbered densely, so a huge number costs no memory.

mod subjective;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::SHOWS_ALL;
use super::words::Words;
use crate::diagnostic::DiagnosticKind::{Invalid, Unsupported};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ground::{Atom, External, Heuristic, Lit, Modifier, Program, Rule, Weight};
use crate::host::Monitor;
use crate::instantiate::Draft;
use crate::source::{SourceId, Span};
use crate::symbol::Symbol;
use crate::syntax;
use crate::translate::{Circuit, Graph};
use subjective::Theory;

/// Adds a text to a program, whose atoms it does not share.
pub(crate) fn read(
    text: &str,
    source: SourceId,
    mut program: Program,
    monitor: &mut Monitor<'_>,
) -> Fallible<Program> {
    let mut reader = Reader {
        words: Words::new(text, source),
        draft: Draft::over(program.take_rules()),
        program: Program { has_show: true, ..program },
        small_atoms: Vec::new(),
        large_atoms: FxHashMap::default(),
        small: text.len() / 4,
        levels: BTreeMap::new(),
        first_cost: None,
        theory: Theory::default(),
        head: Vec::new(),
        body: Vec::new(),
        weights: Vec::new(),
        stack: Vec::new(),
    };
    reader.words.skip_blank_lines();
    reader.words.word();
    reader.words.number("version 1", 1..=1)?;
    reader.words.rest_of_line();
    loop {
        reader.words.end_line()?;
        match reader.words.number("a statement, or the final 0", 0..=10)? {
            0 => return reader.finish(monitor),
            kind => reader.statement(kind)?,
        }
        monitor.spend(4 + reader.body.len(), || reader.memory())?;
    }
}

struct Reader<'t> {
    words: Words<'t>,
    program: Program,
    draft: Draft,
    /// The atom for each number below `small`.
    small_atoms: Vec<Option<Atom>>,
    large_atoms: FxHashMap<usize, Option<Atom>>,
    small: usize,
    levels: BTreeMap<i32, Vec<(Lit, Weight)>>,
    first_cost: Option<Span>,
    theory: Theory<'t>,
    head: Vec<Atom>,
    body: Vec<Lit>,
    weights: Vec<Weight>,
    stack: Vec<Symbol>,
}

impl Reader<'_> {
    fn statement(&mut self, kind: i64) -> Fallible {
        match kind {
            1 => self.rule(),
            2 => self.costs(),
            3 => self.projection(),
            4 => self.output(),
            5 => self.external(),
            6 => self.assumptions(),
            7 => self.heuristic(),
            8 => self.edge(),
            9 => {
                let span = self.words.span();
                Ok(self.theory()?.ok_or_else(|| refusal(span, "theory atoms"))?)
            }
            _ => {
                self.program.has_show &= self.words.rest_of_line() != SHOWS_ALL;
                Ok(())
            }
        }
    }

    fn rule(&mut self) -> Fallible {
        let choice = self.words.number("a kind of head", 0..=1)? == 1;
        self.atoms()?;
        let bound = if self.words.number("a kind of body", 0..=1)? == 1 {
            let bound = self.words.number("a bound", -(1 << 62)..=1 << 62)?;
            self.weighted(0)?;
            Some(bound)
        } else {
            self.lits()?;
            None
        };
        let rule = if choice {
            Rule::choice(&self.head, &self.body)
        } else {
            Rule::new(&self.head, &self.body)
        };
        self.draft.rules.push(bound.map_or(rule, |bound| rule.with_sum(bound, &self.weights)));
        Ok(())
    }

    fn costs(&mut self) -> Fallible {
        self.first_cost.get_or_insert(self.words.span());
        let priority = self.words.integer("a priority")?;
        self.weighted(i32::MIN)?;
        let literals = self.body.iter().copied().zip(self.weights.iter().copied());
        self.levels.entry(priority).or_default().extend(literals);
        Ok(())
    }

    fn projection(&mut self) -> Fallible {
        self.atoms()?;
        self.program.projection.get_or_insert_default().extend(&self.head);
        Ok(())
    }

    fn output(&mut self) -> Fallible {
        let name = self.words.string()?;
        let symbol = self.symbol(name)?;
        self.lits()?;
        // As in clasp, an empty name shows nothing.
        if !name.is_empty() {
            self.draft.shown.push(symbol, &self.body);
        }
        Ok(())
    }

    fn edge(&mut self) -> Fallible {
        let nodes = [self.words.integer("a node")?, self.words.integer("a node")?];
        self.lits()?;
        self.draft.edges.push(nodes.map(|node| self.program.symbols.number(node)), &self.body);
        Ok(())
    }

    fn external(&mut self) -> Fallible {
        let (atom, value) = (self.atom()?, self.words.number("a value", 0..=3)?);
        let values = [External::Free, External::True, External::False, External::Released];
        self.draft.externals.push((atom, values[value as usize]));
        Ok(())
    }

    fn assumptions(&mut self) -> Fallible {
        self.lits()?;
        self.body.iter().for_each(|&lit| self.draft.rules.push(Rule::new(&[], &[!lit])));
        Ok(())
    }

    fn heuristic(&mut self) -> Fallible {
        let modifier = Modifier::ALL[self.words.number("a modifier", 0..=5)? as usize].0;
        let (atom, bias) = (self.atom()?, self.words.integer("a bias")?);
        let priority = self.words.number("a priority", 0..=i32::MAX.into())? as u32;
        self.lits()?;
        let condition = self.body.clone();
        self.program.heuristics.push(Heuristic { atom, modifier, bias, priority, condition });
        Ok(())
    }

    /// What is no term in clingo's spelling is kept as it is, as the name of a constant.
    fn symbol(&mut self, text: &str) -> Fallible<Symbol> {
        let symbols = &mut self.program.symbols;
        if let Some(symbol) = syntax::symbol(text, symbols, &mut self.stack) {
            return Ok(symbol);
        }
        let name = symbols.name(text);
        let constant = symbols.apply(name, false, &[]);
        Ok(constant.map_err(|error| Diagnostic::large_term(self.words.span(), error))?)
    }

    fn atom(&mut self) -> Fallible<Atom> {
        let number = self.words.number("an atom", 1..=i32::MAX.into())?;
        Ok(self.numbered(number as usize))
    }

    fn lit(&mut self) -> Fallible<Lit> {
        match self.words.number("a literal", -i64::from(i32::MAX)..=i32::MAX.into())? {
            0 => {
                Err(self.words.error(Invalid, "0 is no literal", "number the atoms from 1").into())
            }
            number => Ok(Lit::new(self.numbered(number.unsigned_abs() as usize), number > 0)),
        }
    }

    fn numbered(&mut self, number: usize) -> Atom {
        let slot = if number < self.small {
            self.small_atoms.resize(self.small_atoms.len().max(number + 1), None);
            &mut self.small_atoms[number]
        } else {
            self.large_atoms.entry(number).or_default()
        };
        *slot.get_or_insert_with(|| self.draft.rules.new_atom())
    }

    fn atoms(&mut self) -> Fallible {
        self.head.clear();
        (0..self.words.count()?).try_for_each(|_| self.atom().map(|atom| self.head.push(atom)))
    }

    fn lits(&mut self) -> Fallible {
        self.body.clear();
        (0..self.words.count()?).try_for_each(|_| self.lit().map(|lit| self.body.push(lit)))
    }

    /// Reads literals with weights, and keeps those whose weight is not 0.
    fn weighted(&mut self, least: i32) -> Fallible {
        self.body.clear();
        self.weights.clear();
        for _ in 0..self.words.count()? {
            let (lit, weight) =
                (self.lit()?, self.words.number("a weight", least.into()..=1 << 31)?);
            if weight != 0 {
                self.body.push(lit);
                self.weights.push(weight);
            }
        }
        Ok(())
    }

    fn finish(mut self, monitor: &mut Monitor<'_>) -> Fallible<Program> {
        self.words.end_line()?;
        if !self.words.word().is_empty() {
            return Err(refusal(self.words.span(), "several steps").into());
        }
        // Here an atom's last value counts.
        self.draft.externals.reverse();
        self.draft.lower_externals(&self.program.symbols, &mut self.program.lowered);
        self.check_subjective_atoms()?;
        self.program.add_costs(self.levels);
        let mut circuit = Circuit::new(self.draft);
        Graph::default().extend(&mut circuit, &mut self.program.lowered, monitor)?;
        for (symbol, lit) in circuit.shown_terms().0 {
            self.program.show(symbol, lit);
        }
        Ok(Program { rules: circuit.draft.rules, ..self.program })
    }

    fn memory(&self) -> usize {
        let atoms = size_of_val(&self.small_atoms[..]) + self.large_atoms.len() * 24;
        atoms + self.draft.memory() + self.program.symbols.memory()
    }
}

fn refusal(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Unsupported, span, format!("aspif: {what} are not supported"))
        .with_help("ground a program that has none, or solve this one with clingo")
}
