//! Literals that stand for a conjunction or a sum of other literals.
//!
//! Each is a full equivalence, so the new variables add no models. Constants are folded, and equal
//! conjunctions share one variable. A caller that has a literal for the result already passes it
//! as the `output`, and may get it back.

use crate::cdcl::{Engine, Linear, Literal, Shape, Value, normalize};
use crate::ids::{Lists, id};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

id! {
    struct GateId
}

#[derive(Clone, Copy)]
struct Gate {
    id: GateId,
    hash: u32,
    output: Literal,
}

#[derive(Default)]
pub(crate) struct Gates {
    table: HashTable<Gate>,
    inputs: Lists<GateId, Literal>,
}

impl Gates {
    /// A literal that is true exactly if all `inputs` are. They are simplified in place.
    pub(crate) fn conjunction(
        &mut self,
        engine: &mut Engine,
        inputs: &mut Vec<Literal>,
        output: Option<Literal>,
    ) -> Literal {
        let mut possible = true;
        inputs.retain(|&input| {
            possible &= !engine.trail.is_false(input);
            engine.trail.value(input) == Value::Free
        });
        if !possible || !normalize(inputs) {
            return Literal::FALSE;
        }
        match inputs[..] {
            [] => return Literal::TRUE,
            [only] => return only,
            _ => {}
        }
        let hash = FxBuildHasher.hash_one(&inputs[..]) as u32;
        let same = |gate: &Gate| gate.hash == hash && self.inputs[gate.id] == inputs[..];
        if let Some(gate) = self.table.find(widen(hash), same) {
            return gate.output;
        }
        // An upper bound on two literals comes as a conjunction that is false.
        if inputs.len() == 2 && output == Some(Literal::FALSE) {
            engine.note_at_most_one(inputs.iter().copied());
        }
        let output = output.unwrap_or_else(|| engine.new_var(true));
        inputs.iter().for_each(|&input| engine.add_clause([!output, input]));
        engine.add_clause(inputs.iter().map(|&input| !input).chain([output]));
        if engine.options.equivalences {
            let gate = Gate { id: self.inputs.add(inputs.iter().copied()), hash, output };
            self.table.insert_unique(widen(hash), gate, |gate| widen(gate.hash));
        }
        output
    }

    /// A literal that is true exactly if one of the `inputs` is. They are overwritten.
    pub(crate) fn disjunction(
        &mut self,
        engine: &mut Engine,
        inputs: &mut Vec<Literal>,
        output: Option<Literal>,
    ) -> Literal {
        inputs.iter_mut().for_each(|input| *input = !*input);
        !self.conjunction(engine, inputs, output.map(|output| !output))
    }

    /// A literal that is true exactly if the inequality holds.
    pub(super) fn sum(
        &mut self,
        engine: &mut Engine,
        mut sum: Linear,
        output: Option<Literal>,
    ) -> Literal {
        match sum.simplify(&engine.trail) {
            Shape::Constant(value) => Literal::TRUE.signed(value),
            Shape::Conjunction => self.conjunction(engine, &mut sum.literals().collect(), output),
            Shape::Disjunction => self.disjunction(engine, &mut sum.literals().collect(), output),
            Shape::General => {
                let output = output.unwrap_or_else(|| engine.new_var(true));
                engine.define_linear(output, sum);
                output
            }
        }
    }

    pub(super) fn memory(&self) -> usize {
        self.table.capacity() * size_of::<Gate>() + self.inputs.memory()
    }
}

/// The table reads both ends of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
