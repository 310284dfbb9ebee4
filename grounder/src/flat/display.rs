//! Flat statements as text, for the trace.

use super::{Effect, Expr, Flat, Goal, Kind, Part, Pattern, Statement, Var};
use crate::ground::Modality;
use crate::symbol::{Name, Symbols};
use crate::syntax::term::UnaryOp;

pub(crate) struct Printer<'a> {
    pub(crate) flat: &'a Flat,
    pub(crate) symbols: &'a Symbols,
    pub(crate) statement: &'a Statement,
}

impl Printer<'_> {
    pub(crate) fn statement(&self) -> String {
        let goals: Vec<_> = self.statement.goals.iter().map(|goal| self.goal(goal)).collect();
        let neck = if goals.is_empty() { "" } else { " :- " };
        format!("{}{neck}{}.", self.effect(), goals.join(", ")).trim_start().to_owned()
    }

    pub(crate) fn effect(&self) -> String {
        let heads: Vec<_> = self.statement.heads.iter().map(|head| self.pattern(head)).collect();
        let heads = heads.join("; ");
        let terms = self.list(&self.statement.terms);
        let sets = |id: super::CollectorId| {
            self.symbols
                .text(self.flat.predicates[self.flat.collectors[id.index()].sets].signature.name)
        };
        match self.statement.effect {
            Effect::Derive => heads,
            Effect::Choose => format!("{{ {heads} }}"),
            Effect::Request(_) => format!("request {heads} with guards ({terms})"),
            Effect::Collect(id, Part::Condition) => format!("collect ({terms}) in {}", sets(id)),
            Effect::Collect(id, Part::Consequence) => format!("satisfy ({terms}) in {}", sets(id)),
            Effect::Collect(id, Part::Disjunct) => format!("{heads} for ({terms}) in {}", sets(id)),
            Effect::Complete(id) => match self.flat.collectors[id.index()].kind {
                Kind::Aggregate(function) => {
                    format!("{heads} from {} of {}", function.spelling(), sets(id))
                }
                _ => format!("{heads} from all of {}", sets(id)),
            },
            Effect::Show => format!("#show {terms}"),
            Effect::Cost => format!("#minimize ({terms})"),
            Effect::External => format!("#external {heads} [{terms}]"),
            Effect::Project => format!("#project {terms}"),
            Effect::Heuristic => format!("#heuristic ({terms})"),
            Effect::Edge => format!("#edge ({terms})"),
            Effect::Declare => "declare".to_owned(),
        }
    }

    pub(crate) fn goal(&self, goal: &Goal) -> String {
        match goal {
            Goal::Atom(goal) => {
                let text = format!("{}{}", goal.sign.spelling(), self.pattern(&goal.pattern));
                if goal.silent { format!("[{text}]") } else { text }
            }
            Goal::Compare(relation, [left, right]) => {
                format!("{} {} {}", self.expr(left), relation.spelling(), self.expr(right))
            }
            Goal::Range(variable, [lower, upper], _) => {
                format!("{} = {}..{}", self.variable(*variable), self.expr(lower), self.expr(upper))
            }
            Goal::Call(variable, call) => {
                let call = self.function(call.name, false, &call.arguments);
                format!("{} = @{call}", self.variable(*variable))
            }
            Goal::Subjective(goal) => {
                let operator = if goal.modality == Modality::Known { 'k' } else { 'm' };
                let (sign, inner) = (goal.sign.spelling(), goal.inner.spelling());
                format!("{sign}&{operator}{{ {inner}{} }}", self.pattern(&goal.pattern))
            }
        }
    }

    pub(crate) fn list(&self, exprs: &[Expr]) -> String {
        exprs.iter().map(|expr| self.expr(expr)).collect::<Vec<_>>().join(",")
    }

    pub(crate) fn pattern(&self, pattern: &Pattern) -> String {
        let signature = self.flat.predicates[pattern.predicate].signature;
        self.function(signature.name, signature.negative, &pattern.arguments)
    }

    fn function(&self, name: Name, negative: bool, arguments: &[Expr]) -> String {
        let head = format!("{}{}", if negative { "-" } else { "" }, self.symbols.text(name));
        if arguments.is_empty() { head } else { format!("{head}({})", self.list(arguments)) }
    }

    fn variable(&self, variable: Var) -> String {
        match self.statement.names.get(variable.index()) {
            Some(&Some(name)) => self.symbols.text(name).to_owned(),
            _ => format!("#V{}", variable.index()),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Symbol(symbol) => self.symbols.abridged(*symbol),
            Expr::Variable(variable) => self.variable(*variable),
            Expr::Function { name, negative, arguments } => {
                self.function(*name, *negative, arguments)
            }
            Expr::Unary(operation) => {
                let operand = self.expr(&operation.operands[0]);
                match operation.op {
                    UnaryOp::Minus => format!("-{operand}"),
                    UnaryOp::BitNot => format!("~{operand}"),
                    UnaryOp::Absolute => format!("|{operand}|"),
                }
            }
            Expr::Binary(operation) => {
                let [left, right] = &operation.operands;
                format!("({}{}{})", self.expr(left), operation.op.spelling(), self.expr(right))
            }
        }
    }
}
