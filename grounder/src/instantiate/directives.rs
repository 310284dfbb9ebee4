//! The effects that make no rule. Their values are in the row, and their conditions in the body.

use super::Engine;
use super::draft::TRUE;
use crate::diagnostic::{Diagnostic, DiagnosticKind, Fallible};
use crate::flat::{Effect, Statement};
use crate::ground::{External, Modifier};
use crate::source::Span;
use crate::symbol::{Name, Symbol, Value};

const BAD_COST: &str = "tuple ignored: its weight and priority must be integers";
const BAD_EXTERNAL: &str = "`#external` ignored: its value must be true, false, free or release";
const BAD_HEURISTIC: &str =
    "`#heuristic` ignored: it needs an integer, a priority from 0 and a modifier";

impl Engine<'_, '_> {
    /// Applies the effect of a directive. The body has this many `objective` literals.
    pub(super) fn direct(&mut self, statement: &Statement, objective: usize) -> Fallible {
        let (applied, complaint) = match statement.effect {
            Effect::Cost => (self.cost(statement.span, objective)?, BAD_COST),
            Effect::External => (self.external(statement), BAD_EXTERNAL),
            Effect::Heuristic => (self.heuristic(), BAD_HEURISTIC),
            Effect::Show => {
                self.draft.shown.push(self.row[0], &self.body);
                return Ok(());
            }
            Effect::Edge => {
                self.draft.edges.push([self.row[0], self.row[1]], &self.body);
                return Ok(());
            }
            Effect::Project => {
                self.draft.projected.push(self.row[0]);
                return Ok(());
            }
            _ => return Ok(()),
        };
        if applied.is_none() {
            let kind = DiagnosticKind::UndefinedOperation;
            self.monitor.warn(kind, statement.span, || complaint.to_owned());
        }
        Ok(())
    }

    fn cost(&mut self, span: Span, objective: usize) -> Fallible<Option<()>> {
        let symbols = &mut self.eval.symbols;
        if self.row[..2].iter().any(|&it| symbols.as_number(it).is_none()) {
            return Ok(None);
        }
        let tuple = symbols.apply(Name::TUPLE, false, &self.row);
        self.draft
            .costs
            .push(tuple.map_err(|error| Diagnostic::large_term(span, error))?, &self.body);
        if objective > 0 {
            self.draft.objective_cost.get_or_insert_with(|| objective_cost(span));
        }
        Ok(Some(()))
    }

    fn external(&mut self, statement: &Statement) -> Option<()> {
        let (&value, arguments) = self.row.split_last()?;
        let value = match self.word(value)? {
            "false" => External::False,
            "true" => External::True,
            "free" => External::Free,
            "release" => External::Released,
            _ => return None,
        };
        let relation = &mut self.relations[statement.heads[0].predicate.index()];
        let lit = relation.add_atom(arguments, &mut self.draft.rules);
        self.draft.externals.extend((lit != TRUE).then_some((lit.atom(), value)));
        Some(())
    }

    fn heuristic(&mut self) -> Option<()> {
        let [atom, bias, priority, modifier] = self.row[..] else { return None };
        let modifier = Modifier::ALL.iter().find(|it| Some(it.1) == self.word(modifier))?.0;
        let bias = self.eval.symbols.as_number(bias)?;
        let priority = u32::try_from(self.eval.symbols.as_number(priority)?).ok()?;
        self.draft.heuristics.push((atom, modifier, bias, priority), &self.body);
        Some(())
    }

    /// The name of a constant.
    fn word(&self, symbol: Symbol) -> Option<&str> {
        match self.eval.symbols.value(symbol) {
            Value::Function { name, negative: false, arguments: [] } => Some(name),
            _ => None,
        }
    }
}

pub(crate) fn objective_cost(span: Span) -> Diagnostic {
    let message = "this cost depends on an objective literal, so it is no cost on world views";
    let help = "write the literal as `&k{ l }` or `&m{ l }`, after deriving an atom `l` from it if \
                it is an aggregate or has a condition; to optimise answer sets, use `--asp`";
    Diagnostic::new(DiagnosticKind::Invalid, span, message).with_help(help)
}
