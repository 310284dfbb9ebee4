//! `#const`, `-c` and the parameters of parts.
//!
//! The parser has already folded ground terms to symbols, so constants are replaced inside
//! symbols. Those may be deep, hence the explicit stacks.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Lowered, Rewriter, Stop};
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::flat::{Call, Evaluator, Expr};
use crate::graph::{Components, Groups};
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol, Symbols};
use crate::syntax::term::{Term, TermKind, UnaryOp};
use crate::syntax::tree::{Constant, Directive, Facts};

#[derive(Clone, Default, Debug)]
pub(crate) struct Constants {
    /// A constant whose definition is undefined has no value.
    values: FxHashMap<Name, Option<Symbol>>,
    /// The function terms that have been rewritten.
    done: FxHashMap<Symbol, Symbol>,
}

impl Constants {
    pub(crate) fn value(&self, name: Name) -> Option<Symbol> {
        *self.values.get(&name)?
    }

    pub(crate) fn has(&self, name: Name) -> bool {
        self.values.contains_key(&name)
    }

    /// Gives parameters their values, and returns those that got one. As in clingo, a constant of
    /// the same name wins.
    pub(super) fn bind(&mut self, parameters: &[Name], arguments: &[Symbol]) -> Vec<Name> {
        self.done = FxHashMap::default();
        let mut bound = Vec::new();
        for (&name, &value) in parameters.iter().zip(arguments) {
            if let Entry::Vacant(entry) = self.values.entry(name) {
                entry.insert(Some(value));
                bound.push(name);
            }
        }
        bound
    }

    pub(super) fn unbind(&mut self, parameters: &[Name]) {
        self.done = FxHashMap::default();
        parameters.iter().for_each(|name| _ = self.values.remove(name));
    }

    /// `symbol` with its constants replaced, unless that leaves it undefined.
    #[inline]
    pub(super) fn apply(
        &mut self,
        symbol: Symbol,
        span: Span,
        eval: &mut Evaluator,
    ) -> Option<Symbol> {
        if self.values.is_empty() {
            return Some(symbol);
        }
        let mut open = SmallVec::<[Symbol; 8]>::from_slice(&[symbol]);
        while let Some(next) = open.pop() {
            if self.replacement(next, &eval.symbols).is_some() {
                continue;
            }
            let (top, arguments) = eval.symbols.as_function(next)?;
            let replace = |&argument: &Symbol| self.replacement(argument, &eval.symbols);
            if let Some(arguments) =
                arguments.iter().map(replace).collect::<Option<SmallVec<[_; 8]>>>()
            {
                let value = self.rebuild(top, &arguments, span, eval)?;
                self.done.insert(next, value);
            } else {
                open.push(next);
                open.extend(arguments.iter().filter(|it| replace(it).is_none()).copied());
            }
        }
        self.replacement(symbol, &eval.symbols)
    }

    /// What a function term becomes, given what its arguments do.
    fn rebuild(
        &self,
        top: Signature,
        arguments: &[Symbol],
        span: Span,
        eval: &mut Evaluator,
    ) -> Option<Symbol> {
        match self.values.get(&top.name).filter(|_| top.arity == 0) {
            Some(&value) if top.negative => eval.unary(UnaryOp::Minus, value?, span),
            Some(&value) => value,
            None => {
                let rebuilt = eval.symbols.apply(top.name, top.negative, arguments);
                eval.within_limits(rebuilt)
            }
        }
    }

    /// What a symbol becomes, if that is known without work.
    fn replacement(&self, symbol: Symbol, symbols: &Symbols) -> Option<Symbol> {
        match symbols.as_function(symbol) {
            Some((top, _)) if top.arity > 0 || self.values.contains_key(&top.name) => {
                self.done.get(&symbol).copied()
            }
            _ => Some(symbol),
        }
    }
}

impl Rewriter<'_, '_> {
    /// Evaluates the definitions, each after those that it mentions.
    pub(super) fn define_constants(&mut self, directives: &[Directive]) -> Fallible {
        let (definitions, numbers) = choose_definitions(directives, &self.eval.symbols)?;
        let mut edges = Vec::new();
        for (number, definition) in definitions.iter().enumerate() {
            let mentioned = mentioned_constants(&definition.value, &self.eval.symbols)?;
            self.spend(1 + mentioned.len())?;
            let defined = mentioned.iter().filter_map(|name| numbers.get(name));
            edges.extend(defined.map(|&other| (number, other as u32)));
        }
        let components = Components::new(&Groups::new(definitions.len(), edges.iter().copied()));
        let is_cyclic = |&&(a, b): &&(usize, u32)| components.of(a) == components.of(b as usize);
        if let Some(&(number, _)) = edges.iter().find(is_cyclic) {
            return Err(cycle(definitions[number], &self.eval.symbols).into());
        }
        let mut order: Vec<usize> = (0..definitions.len()).collect();
        order.sort_by_key(|&number| components.of(number));
        self.is_defining = true;
        for definition in order.into_iter().map(|number| definitions[number]) {
            self.span = definition.span;
            let value = match self.term(&definition.value, &mut Vec::new()) {
                Ok(value) => value.as_symbol(),
                Err(Stop::Dropped) => None,
                Err(Stop::Failed(error)) => return Err(error),
            };
            self.constants.values.insert(definition.name, value);
        }
        self.is_defining = false;
        Ok(())
    }

    /// The value of a call in the definition of a constant, where all arguments are symbols.
    pub(super) fn only_value(&mut self, call: &Call) -> Lowered<Expr> {
        let arguments: Vec<_> = call.arguments.iter().filter_map(Expr::as_symbol).collect();
        match self.monitor.call(call.name, &arguments, call.span, &mut self.eval.symbols)?[..] {
            [] => Err(Stop::Dropped),
            [value] => Ok(Expr::Symbol(value)),
            _ => Err(several_values(call.span, "write the call in place of the constant").into()),
        }
    }

    /// Adds the facts that the parser read, with their constants replaced.
    pub(super) fn add_facts(&mut self, facts: Facts) -> Fallible {
        if self.constants.values.is_empty() && self.flat.facts.runs.is_empty() {
            self.flat.facts = facts;
        } else {
            let mut row = Vec::new();
            for (signature, arguments, span) in facts.iter() {
                if let Some((top, arguments)) = self.negated_constant(signature) {
                    self.flat.facts.push(top.name, top.negative, &arguments, span);
                    continue;
                }
                let Signature { name, negative, .. } = signature;
                row.clear();
                let replace = |&argument| self.constants.apply(argument, span, &mut self.eval);
                row.extend(arguments.iter().map_while(replace));
                if row.len() == arguments.len() {
                    self.flat.facts.push(name, negative, &row, span);
                }
                self.eval.report(span, self.monitor)?;
                self.spend(1 + row.len())?;
            }
        }
        for run in 0..self.flat.facts.runs.len() {
            self.defined_predicate(self.flat.facts.runs[run].0);
            self.spend(1)?;
        }
        Ok(())
    }
}

/// The definition that counts for each name, and its place in that list.
fn choose_definitions<'t>(
    directives: &'t [Directive],
    symbols: &Symbols,
) -> Fallible<(Vec<&'t Constant>, FxHashMap<Name, usize>)> {
    let mut chosen: Vec<&Constant> = Vec::new();
    let mut numbers = FxHashMap::default();
    for directive in directives {
        let Directive::Constant(new) = directive else { continue };
        let old = match numbers.entry(new.name) {
            Entry::Occupied(number) => &mut chosen[*number.get()],
            Entry::Vacant(number) => {
                number.insert(chosen.len());
                chosen.push(new);
                continue;
            }
        };
        if old.overrides == new.overrides {
            let message = format!("the constant `{}` is defined twice", symbols.text(new.name));
            let error = Diagnostic::new(DiagnosticKind::Invalid, new.span, message);
            let error = error.with_note(old.span, "it is first defined here");
            return Err(error.with_help("remove one of the definitions").into());
        } else if new.overrides {
            *old = new;
        }
    }
    Ok((chosen, numbers))
}

fn cycle(constant: &Constant, symbols: &Symbols) -> Diagnostic {
    let name = symbols.text(constant.name);
    let message = format!("the constant `{name}` is defined in terms of itself");
    Diagnostic::new(DiagnosticKind::Invalid, constant.span, message)
        .with_help("give one constant of the cycle a value of its own")
}

fn several_values(span: Span, help: &str) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Invalid, span, "a constant must have one value").with_help(help)
}

/// The constants in a definition. Fails unless the term has at most one value.
fn mentioned_constants(value: &Term, symbols: &Symbols) -> Fallible<Vec<Name>> {
    let (mut names, mut open, mut wrong) = (Vec::new(), Vec::new(), None);
    value.walk(&mut |term| match &term.kind {
        TermKind::Symbol(symbol) => open.push(*symbol),
        TermKind::Function(name, arguments) if arguments.is_empty() => names.push(*name),
        TermKind::Function(..)
        | TermKind::Call(..)
        | TermKind::Unary(..)
        | TermKind::Binary(..) => {}
        _ => _ = wrong.get_or_insert(term.span),
    });
    if let Some(span) = wrong {
        let help = "its term cannot hold a variable, an interval or a pool";
        return Err(several_values(span, help).into());
    }
    let mut seen = FxHashSet::default();
    while let Some(symbol) = open.pop() {
        match symbols.as_function(symbol).filter(|_| seen.insert(symbol)) {
            Some((top, [])) => names.push(top.name),
            Some((_, arguments)) => open.extend(arguments),
            None => {}
        }
    }
    Ok(names)
}
