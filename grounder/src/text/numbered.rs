//! A program from aspif as text: atom `n` is `x(n)`, and `#show` says what is visible.

use std::fmt::{Formatter, Result};

use rustc_hash::FxHashMap;

use super::body::braces;
use super::{heuristic, join, rule};
use crate::ground::{Atom, Lit, Program, Rule, Subjective};
use crate::symbol::{Symbol, Symbols, Value};
use crate::syntax;

pub(super) fn write(program: &Program, f: &mut Formatter<'_>) -> Result {
    let speller = Speller::new(program, &[]);
    program.rules.iter().try_for_each(|rule| writeln!(f, "{}", speller.rule(rule)))?;
    for level in &program.objective {
        writeln!(f, ":~ . [0@{}]", level.priority)?;
        for (number, &(lit, weight)) in level.literals.iter().enumerate() {
            writeln!(f, ":~ {}. [{weight}@{},{number}]", speller.literal(lit), level.priority)?;
        }
    }
    for it in &program.heuristics {
        let (subject, body) = (atom(it.atom), speller.conjunction(&it.condition));
        writeln!(f, "{}", heuristic(&subject, &body, it.bias, it.priority, it.modifier))?;
    }
    for &projected in program.projection.iter().flatten() {
        writeln!(f, "#project {}.", atom(projected))?;
    }
    writeln!(f, "#show.")?;
    for &term in &program.always_shown {
        writeln!(f, "#show {}.", shown(term, &program.symbols))?;
    }
    for &(term, lit) in &program.shown {
        writeln!(f, "#show {} : {}.", shown(term, &program.symbols), speller.literal(lit))?;
    }
    Ok(())
}

fn atom(atom: Atom) -> String {
    format!("x({})", atom.index())
}

/// aspif can show any text. What is no term becomes a string.
fn shown(symbol: Symbol, symbols: &Symbols) -> String {
    if let Value::Function { name, arguments: [], .. } = symbols.value(symbol) {
        let mut scratch = Symbols::new();
        if !name.is_empty() && syntax::symbol(name, &mut scratch, &mut Vec::new()).is_none() {
            let string = scratch.string(name);
            return scratch.display(string).to_string();
        }
    }
    symbols.display(symbol).to_string()
}

pub(crate) struct Speller<'a> {
    /// For each K atom, a form in which it was written, and the atom that it is about.
    subjective: FxHashMap<Atom, (&'a Subjective, Atom)>,
    /// By atom: the symbol to write in place of its number.
    names: &'a [Option<Symbol>],
    symbols: &'a Symbols,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(program: &'a Program, names: &'a [Option<Symbol>]) -> Self {
        let about: FxHashMap<_, _> =
            program.knowledge.iter().map(|it| (it.atom, it.about)).collect();
        let entry = |form: &'a Subjective| (form.holds.atom(), (form, about[&form.holds.atom()]));
        let subjective = program.subjective.iter().map(entry).collect();
        Self { subjective, names, symbols: &program.symbols }
    }

    fn atom(&self, numbered: Atom) -> String {
        let name = self.names.get(numbered.index()).copied().flatten();
        name.map_or_else(|| atom(numbered), |name| shown(name, self.symbols))
    }

    pub(crate) fn rule(&self, ground: Rule<'_>) -> String {
        let head = join(ground.head.iter().map(|&it| self.atom(it)), "; ");
        let head = if ground.choice { format!("{{ {head} }}") } else { head };
        let Some(sum) = ground.sum else { return rule(&head, &self.conjunction(ground.body)) };
        let element =
            |(number, (lit, weight))| format!("{weight},{number} : {}", self.literal(lit));
        let elements = join(ground.weighted_body().enumerate().map(element), "; ");
        rule(&head, &format!("#sum {{ {elements} }} >= {}", sum.bound))
    }

    fn conjunction(&self, lits: &[Lit]) -> String {
        join(lits.iter().map(|&lit| self.literal(lit)), ", ")
    }

    fn literal(&self, lit: Lit) -> String {
        let (is_positive, text) = match self.subjective.get(&lit.atom()) {
            Some(&(form, about)) => (lit == form.holds, braces(form, self.atom(about))),
            None => (lit.is_positive(), self.atom(lit.atom())),
        };
        if is_positive { text } else { format!("not {text}") }
    }
}
