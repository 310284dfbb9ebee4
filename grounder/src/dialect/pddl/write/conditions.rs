//! Conditions as bodies and as constraints.
//!
//! A conjunction of literals is written as it is. Any other formula gets an atom `met(...)`, as in
//! the transformation of Lloyd and Topor. Knowledge distributes over `and` and `forall`, but not
//! over `or`: a disjunction may be known although none of its parts is.

use super::terms::{application, sign};
use super::{Demand, Writer};
use crate::diagnostic::Fallible;
use crate::dialect::pddl::model::{Formula, Quantity, Signed, VariableId};

impl Writer<'_, '_> {
    /// Demands that `condition` holds wherever the body does.
    pub(super) fn require(&mut self, condition: Signed<'_>) -> Fallible {
        let mut parts = condition.parts(Quantity::All).into_iter();
        parts.try_for_each(|part| self.nested(|this| this.require_conjunct(part)))
    }

    fn require_conjunct(&mut self, condition: Signed<'_>) -> Fallible {
        if let Formula::Quantified(_, variables, body) = condition.formula
            && condition.quantity() == Some(Quantity::All)
        {
            self.bind(variables);
            return self.require(body.is(condition.is_true));
        }
        // The static parts of a disjunction only say where the rest is demanded.
        let parts = condition.parts(Quantity::Any).into_iter();
        let (fixed, open): (Vec<_>, Vec<_>) =
            parts.partition(|&it| self.model.is_static_literal(it));
        for &part in &fixed {
            self.assume(part.negated())?;
        }
        match open[..] {
            [] => {}
            [only] if !fixed.is_empty() => return self.require(only),
            _ if self.demand == Demand::Known => {
                let literal = self.literal(condition)?;
                self.body.push(format!("not &k{{ {literal} }}"));
            }
            _ => open.iter().try_for_each(|part| self.assume(part.negated()))?,
        }
        if self.demand != Demand::Watched {
            return self.rule("");
        }
        let values = application("with", self.quantified.iter().map(|&it| self.variable(it)));
        let head = format!("fails({},{values},t)", self.legend.demands.len());
        self.legend.demands.push((condition.span, condition.is_true, self.quantified.clone()));
        self.rule(&head)
    }

    /// Adds `condition` to the body.
    pub(super) fn assume(&mut self, condition: Signed<'_>) -> Fallible {
        for part in condition.parts(Quantity::All) {
            let literal = self.literal(part)?;
            self.body.push(literal);
        }
        Ok(())
    }

    /// Lets the body range over the objects for `variables`.
    pub(super) fn bind(&mut self, variables: &[VariableId]) {
        for &variable in variables {
            self.body.push(self.typing(variable));
            self.quantified.push(variable);
        }
    }

    /// One literal that stands for `condition`.
    fn literal(&mut self, condition: Signed<'_>) -> Fallible<String> {
        Ok(match condition.formula {
            Formula::Atom(atom) => self.value(atom, condition.is_true),
            Formula::Equal([left, right]) => {
                let relation = if condition.is_true { "=" } else { "!=" };
                format!("{} {relation} {}", self.term(*left), self.term(*right))
            }
            // Rules can only say that something exists, so `forall` is the lack of an exception.
            _ => {
                let is_direct = condition.quantity() == Some(Quantity::Any);
                let atom = self.define(if is_direct { condition } else { condition.negated() })?;
                format!("{}{atom}", sign(is_direct))
            }
        })
    }

    /// Writes the rules of an atom that holds where a disjunction or an `exists` does.
    fn define(&mut self, condition: Signed<'_>) -> Fallible<String> {
        self.formulas += 1;
        let free = condition.formula.free_variables();
        let time = if self.state == "0" { "0" } else { "t" };
        let head = format!("met({},{time})", self.numbered("formula", self.formulas, &free));
        let domain = self.domain(&free);
        let outer = std::mem::replace(&mut self.body, domain);
        self.derive(&head, condition)?;
        self.body = outer;
        Ok(head)
    }

    fn derive(&mut self, head: &str, condition: Signed<'_>) -> Fallible {
        for part in condition.parts(Quantity::Any) {
            self.nested(|this| match part.formula {
                Formula::Quantified(_, variables, body)
                    if part.quantity() == Some(Quantity::Any) =>
                {
                    this.bind(variables);
                    this.derive(head, body.is(part.is_true))
                }
                _ => this.assume(part).and_then(|()| this.rule(head)),
            })?;
        }
        Ok(())
    }

    /// Static literals that bind `variables` to all the values that they can have.
    pub(super) fn domain(&self, variables: &[VariableId]) -> Vec<String> {
        let is_parameter =
            |it: &_| self.action.is_some_and(|action| action.parameters.contains(it));
        let action = self.action.filter(|_| variables.iter().any(is_parameter));
        let others = variables.iter().filter(|it| !is_parameter(it)).map(|&it| self.typing(it));
        action.map(|it| format!("action({})", self.call(it))).into_iter().chain(others).collect()
    }
}
