//! The condition on some inputs under which there is a model, as a circuit: the search with "or" for
//! its sum and "and" for its product.
//!
//! It must not branch on the inputs, or the circuit would have a gate for each way to value them. So
//! each occurrence of an input becomes a *selector* of its own, a variable that only ever helps. A
//! branch that needs a selector costs its literal. Components then come apart at the inputs, and the
//! circuit is as narrow as the rest of the formula.

use super::formula::Formula;
use super::semiring::Semiring;
use crate::Lit;
use crate::cdcl::{Literal, Var};
use crate::ids::{Id, IdVec, bytes};
use rustc_hash::FxHashMap;

/// An and-inverter graph over literals. Its nodes are variables of their own, and node 0 is true.
#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// Each comes after those that it reads.
    pub(crate) nodes: IdVec<Var, Node>,
    known: FxHashMap<Node, Literal>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Node {
    True,
    Input(Lit),
    And(Literal, Literal),
}

impl Circuit {
    pub(super) fn new() -> Self {
        Self { nodes: IdVec::filled(1, Node::True), known: FxHashMap::default() }
    }

    pub(super) fn input(&mut self, lit: Lit) -> Literal {
        self.share(Node::Input(lit.atom().positive())).signed(lit.is_positive())
    }

    pub(super) fn and(&mut self, first: Literal, second: Literal) -> Literal {
        match (first.min(second), first.max(second)) {
            (Literal::TRUE, other) => other,
            (Literal::FALSE, _) => Literal::FALSE,
            (low, high) if low == high => low,
            (low, high) if low == !high => Literal::FALSE,
            (low, high) => self.share(Node::And(low, high)),
        }
    }

    fn share(&mut self, node: Node) -> Literal {
        *self.known.entry(node).or_insert_with(|| self.nodes.add(node).literal(true))
    }
}

/// An output of the circuit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signal(pub(super) Literal);

impl Default for Signal {
    fn default() -> Self {
        Self(Literal::FALSE)
    }
}

pub(super) struct Conditions {
    pub(super) circuit: Circuit,
    /// What it takes to make a variable true.
    prices: IdVec<Var, Literal>,
}

impl Conditions {
    /// Puts selectors in the place of the `inputs`. They are hidden, and so come last.
    pub(super) fn with_selectors(
        circuit: Circuit,
        inputs: &IdVec<Literal, Option<Literal>>,
        formula: &Formula,
    ) -> (Self, Formula) {
        let mut prices = IdVec::filled(formula.var_count(), Literal::TRUE);
        let mut result = Formula { is_counted: formula.is_counted.clone(), ..Formula::default() };
        for sum in formula.sums() {
            let mut terms = formula.terms[sum].to_vec();
            for (literal, _) in &mut terms {
                if let Some(price) = inputs[*literal] {
                    *literal = Var::from_index(prices.len()).literal(true);
                    prices.push(price);
                }
            }
            result.add(&terms, formula.bounds[sum]);
        }
        result.is_counted.resize(prices.len(), false);
        (Self { circuit, prices }, result)
    }
}

impl Semiring for Conditions {
    type Value = Signal;

    fn weight(&mut self, assigned: &[Literal]) -> Signal {
        let made_true = assigned.iter().filter(|literal| literal.is_positive());
        let prices = made_true.map(|literal| self.prices[literal.var()]);
        Signal(prices.fold(Literal::TRUE, |all, price| self.circuit.and(all, price)))
    }

    fn add(&mut self, sum: &mut Signal, term: Signal) {
        sum.0 = !self.circuit.and(!sum.0, !term.0);
    }

    fn multiply(&mut self, product: &mut Signal, factor: &Signal) {
        product.0 = self.circuit.and(product.0, factor.0);
    }

    fn multiply_by_free(&mut self, _: &mut Signal) {}

    fn is_saturated(sum: &Signal, _: bool) -> bool {
        sum.0 == Literal::TRUE
    }

    fn bytes(_: &Signal) -> usize {
        0
    }

    fn memory(&self) -> usize {
        3 * bytes(&self.circuit.nodes) + bytes(&self.prices)
    }
}
