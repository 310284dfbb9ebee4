//! The length of a relaxed plan (Hoffmann and Nebel, *The FF planning system*, 2001), for all
//! scenarios at once.
//!
//! Going forward, a variable may have any value that some moves could give it, and the moves whose
//! conditions may hold are all made together. At the first stage where the goals may hold, the way
//! back picks moves for what idling does not achieve. Those count once, however many scenarios they
//! serve.

use index_vec::IndexVec;

use super::stage::{MoveId, Operand, Operation, Stage};
use crate::search::circuit::{GateId, Lanes};
use crate::search::runtime::Bits;

#[derive(Default)]
pub(super) struct Relaxation<const W: usize> {
    layers: Vec<Layer<W>>,
    state: Vec<Lanes<W>>,
    /// By operand: where it must be made to hold, at the stage that the way back has reached, and at
    /// the one after.
    needs: Vec<Lanes<W>>,
    later_needs: Vec<Lanes<W>>,
    /// The work done, until the caller takes it.
    pub(super) work: usize,
}

struct Layer<const W: usize> {
    /// By operand: where it holds if all moves are idle, and where it may hold.
    idle: Vec<Lanes<W>>,
    possible: Vec<Lanes<W>>,
    enabled: Bits<MoveId>,
}

impl<const W: usize> Relaxation<W> {
    /// The estimate for a state before the first of these stages. `None` if no plan goes on from it.
    pub(super) fn estimate(
        &mut self,
        state: &[Lanes<W>],
        stages: &[Stage],
        fixed: &IndexVec<GateId, Lanes<W>>,
    ) -> Option<u32> {
        for (depth, stage) in stages.iter().enumerate() {
            self.work += 3 * W * stage.size();
            self.enter(depth, state, stages, fixed);
            let layer = &mut self.layers[depth];
            let may_hold =
                |all: &[Operand]| all.iter().all(|o| layer.possible[o.index()] == Lanes::ALL);
            if may_hold(&stage.goals) {
                return Some(self.extract(&stages[..=depth], &stage.goals));
            }
            layer.enabled = stage.moves.iter().map(|step| may_hold(&step.conditions)).collect();
            let last_move = layer.enabled.iter().next()?;
            if depth + 1 == stages.len() {
                return Some(1 + self.extract(stages, &stage.moves[last_move].conditions));
            }
        }
        Some(0)
    }

    /// Computes a layer from the one before it.
    fn enter(
        &mut self,
        depth: usize,
        start: &[Lanes<W>],
        stages: &[Stage],
        fixed: &IndexVec<GateId, Lanes<W>>,
    ) {
        if self.layers.len() == depth {
            self.layers.push(Layer {
                idle: Vec::new(),
                possible: Vec::new(),
                enabled: Bits::new(0),
            });
        }
        let stage = &stages[depth];
        let [.., before, Layer { idle, possible, .. }] = &mut self.layers[..=depth] else {
            let Layer { idle, possible, .. } = &mut self.layers[0];
            stage.evaluate(start, stage.operations.len(), fixed, idle);
            return possible.clone_from(idle);
        };
        let Stage { defaults, moves, .. } = &stages[depth - 1];
        self.state.clear();
        self.state.extend(defaults.iter().map(|default| before.idle[default.index()]));
        stage.evaluate(&self.state, stage.operations.len(), fixed, idle);

        let both = |value: Operand| [value, !value].map(|operand| before.possible[operand.index()]);
        possible.clear();
        possible.extend([Lanes::ALL, Lanes::NONE]);
        possible.extend(defaults.iter().flat_map(|&default| both(default)));
        for &(variable, value) in before.enabled.iter().flat_map(|id| &moves[id].effects) {
            let ([holds, fails], at) = (both(value), Operand::of(variable, true).index());
            (possible[at], possible[at + 1]) = (possible[at] | holds, possible[at + 1] | fails);
        }
        for operation in &stage.operations {
            let pair = match operation {
                Operation::Fixed(gate) => [fixed[*gate], !fixed[*gate]],
                Operation::And(inputs) => {
                    inputs.iter().fold([Lanes::ALL, Lanes::NONE], |[all, any], &o| {
                        [all & possible[o.index()], any | possible[(!o).index()]]
                    })
                }
                &Operation::Always(o) => {
                    [possible[o.index()] == Lanes::ALL, possible[(!o).index()] != Lanes::NONE]
                        .map(Lanes::splat)
                }
            };
            possible.extend(pair);
        }
    }

    /// Counts the moves that make the goals hold before the last of these stages.
    fn extract(&mut self, stages: &[Stage], goals: &[Operand]) -> u32 {
        let mut moves = 0;
        let mut chosen = Vec::new();
        for (depth, stage) in stages.iter().enumerate().rev() {
            let Self { layers, needs, later_needs, .. } = self;
            std::mem::swap(needs, later_needs);
            needs.clear();
            needs.resize(layers[depth].possible.len(), Lanes::NONE);
            chosen.clear();
            if depth + 1 == stages.len() {
                goals.iter().for_each(|goal| needs[goal.index()] = Lanes::ALL);
            } else {
                layers[depth].support(stage, &layers[depth + 1], later_needs, needs, &mut chosen);
            }
            moves += chosen.len() as u32;
            let conditions = chosen.iter().flat_map(|&id| &stage.moves[id].conditions);
            conditions.for_each(|condition| needs[condition.index()] = Lanes::ALL);
            if depth > 0 {
                layers[depth].pass_to_variables(stage, needs);
            }
        }
        moves
    }
}

impl<const W: usize> Layer<W> {
    /// Makes `operand` answer for those of the `open` scenarios in which it may hold.
    fn assign(&self, open: &mut Lanes<W>, operand: Operand, needs: &mut [Lanes<W>]) -> bool {
        let served = *open & self.possible[operand.index()];
        needs[operand.index()] = needs[operand.index()] | served;
        *open = *open & !served;
        served != Lanes::NONE
    }

    /// Meets the needs of the next layer: by default, by a move that is made anyway, or by another.
    fn support(
        &self,
        stage: &Stage,
        next: &Self,
        later: &[Lanes<W>],
        needs: &mut [Lanes<W>],
        chosen: &mut Vec<MoveId>,
    ) {
        for (variable, &default) in stage.defaults.iter_enumerated() {
            for is_positive in [true, false] {
                let at = Operand::of(variable, is_positive).index();
                let signed = |value: Operand| if is_positive { value } else { !value };
                let mut open = later[at] & !next.idle[at];
                self.assign(&mut open, signed(default), needs);
                if open == Lanes::NONE {
                    continue;
                }
                let setters = &stage.setters[variable.index()];
                for &(_, value) in setters.iter().filter(|(id, _)| chosen.contains(id)) {
                    self.assign(&mut open, signed(value), needs);
                }
                for &(id, value) in setters.iter().filter(|&&(id, _)| self.enabled.contains(id)) {
                    chosen.extend(self.assign(&mut open, signed(value), needs).then_some(id));
                }
            }
        }
    }

    /// Passes what is needed of the operations on to their inputs.
    fn pass_to_variables(&self, stage: &Stage, needs: &mut [Lanes<W>]) {
        for (index, operation) in stage.operations.iter().enumerate().rev() {
            let at = Operand::new(1 + stage.width + index, true).index();
            let [holds, mut fails] = [at, at + 1].map(|at| needs[at] & !self.idle[at]);
            match operation {
                _ if holds | fails == Lanes::NONE => {}
                Operation::Fixed(_) => {}
                Operation::And(inputs) => inputs.iter().for_each(|&input| {
                    needs[input.index()] = needs[input.index()] | holds;
                    self.assign(&mut fails, !input, needs);
                }),
                Operation::Always(input) => needs[input.index()] = needs[input.index()] | holds,
            }
        }
    }
}
