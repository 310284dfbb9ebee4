//! The theory statements that spell subjective atoms.

use rustc_hash::FxHashMap;

use super::Reader;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::ground::{Atom, Knowledge, Lit, Modality, Subjective};
use crate::instantiate::objective_cost;
use crate::source::Span;
use crate::symbol::Symbol;

/// As much of the theory statements as subjective atoms need.
#[derive(Default)]
pub(super) struct Theory<'t> {
    numbers: FxHashMap<usize, i32>,
    strings: FxHashMap<usize, &'t str>,
    /// The negations, the symbol, and the atom of that symbol.
    elements: FxHashMap<usize, (u8, Symbol, Atom)>,
    knowledge: FxHashMap<Atom, (u8, Atom)>,
}

impl Reader<'_> {
    /// Reads a theory statement, or gives `None` if it is no part of a subjective atom.
    pub(super) fn theory(&mut self) -> Fallible<Option<()>> {
        match self.words.count()? {
            0 => {
                _ = self.theory.numbers.insert(self.words.count()?, self.words.integer("a number")?)
            }
            1 => _ = self.theory.strings.insert(self.words.count()?, self.words.string()?),
            4 => {
                let (element, 2) = (self.words.count()?, self.words.count()?) else {
                    return Ok(None);
                };
                let negations = self.theory.numbers.get(&self.words.count()?).copied();
                let name = self.theory.strings.get(&self.words.count()?).copied();
                self.atoms()?;
                let (Some(negations @ 0..=2), Some(name), &[about]) =
                    (negations, name, &self.head[..])
                else {
                    return Ok(None);
                };
                let symbol = self.symbol(name)?;
                self.theory.elements.insert(element, (negations as u8, symbol, about));
            }
            5 => {
                let atom = self.atom()?;
                let (name, 1) = (self.words.count()?, self.words.count()?) else { return Ok(None) };
                let element = self.words.count()?;
                return Ok(self.subjective(atom, name, element));
            }
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    fn subjective(&mut self, atom: Atom, name: usize, element: usize) -> Option<()> {
        let (written, symbol, about) = *self.theory.elements.get(&element)?;
        let (modality, negations) = match *self.theory.strings.get(&name)? {
            "k" => (Modality::Known, written),
            "m" => (Modality::Possible, 1 + written % 2),
            _ => return None,
        };
        self.program.symbols.as_function(symbol)?;
        match self.theory.knowledge.insert(atom, (negations, about)) {
            None => self.program.knowledge.push(Knowledge { atom, negations, about }),
            Some(known) => (known == (negations, about)).then_some(())?,
        }
        let holds = Lit::new(atom, modality == Modality::Known);
        let form = Subjective { modality, negations: written, symbol, holds };
        self.program.subjective.push(form);
        self.program.first_subjective.get_or_insert(self.words.span());
        Some(())
    }

    /// Checks that K atoms stand where the grounder would put them, and whether costs need more.
    pub(super) fn check_subjective_atoms(&mut self) -> Fallible {
        let is_k = |atom: Atom| self.theory.knowledge.contains_key(&atom);
        let mut is_objective = vec![false; self.draft.rules.atom_count()];
        let mut is_misplaced = self.program.knowledge.iter().any(|it| is_k(it.about))
            || self.draft.shown.iter().flat_map(|it| it.1).any(|lit| is_k(lit.atom()));
        is_misplaced |= self.draft.edges.iter().flat_map(|it| it.1).any(|lit| is_k(lit.atom()));
        for it in &self.program.heuristics {
            is_misplaced |= is_k(it.atom) || it.condition.iter().any(|lit| is_k(lit.atom()));
        }
        is_misplaced |= self.program.projection.iter().flatten().any(|&atom| is_k(atom));
        for rule in self.draft.rules.iter() {
            let subjective = rule.body.iter().filter(|lit| is_k(lit.atom())).count();
            is_misplaced |=
                rule.head.iter().any(|&atom| is_k(atom)) || rule.sum.is_some() && subjective > 0;
            let is_plain = !rule.choice
                && rule.sum.is_none()
                && rule.head.len() == 1
                && subjective == rule.body.len();
            rule.head.iter().for_each(|atom| is_objective[atom.index()] |= !is_plain);
        }
        if self.levels.values().flatten().any(|(lit, _)| is_objective[lit.atom().index()]) {
            self.program.objective_cost = self.first_cost.map(objective_cost);
        }
        match self.program.first_subjective.filter(|_| is_misplaced) {
            Some(span) => Err(misplaced(span).into()),
            None => Ok(()),
        }
    }
}

fn misplaced(span: Span) -> Diagnostic {
    let message = "aspif: a subjective atom can stand only in the body of a rule or of a cost";
    Diagnostic::new(DiagnosticKind::Unsupported, span, message)
        .with_help("derive an atom from it in a rule of its own, and use that atom instead")
}
