//! For which values of its inputs a program has an answer set, in a form that another can use.

use super::count::WORK_PER_TICK;
use crate::cdcl::{Literal, Var};
use crate::counting::{Circuit, Node, Pace};
use crate::ids::IdVec;
use crate::{Atom, Body, Head, Interrupted, Lit, Solver, Statistics};

/// A Boolean function of some atoms, from [`Solver::condition`].
#[derive(Clone, Debug)]
pub struct Condition {
    circuit: Circuit,
    output: Literal,
}

impl Solver {
    /// The condition on the `inputs` under which some answer set has the `assumptions`. Each must be
    /// from [`new_input`](Self::new_input), and comes with the literal that stands for it in the
    /// result. With [`add_condition`](Self::add_condition), that eliminates a quantifier.
    ///
    /// It is `None` if it takes more than the `work` that is left, which this lowers, or is out of the
    /// reach of [counting](Self::count). The work is linear where the program is long and narrow.
    ///
    /// ```
    /// use elpis_solver::{Enumeration, Solver};
    ///
    /// // In how many rows of 40 can no two neighbours be picked that are both on?
    /// let (mut rows, mut picks) = (Solver::new(), Solver::new());
    /// let inputs: Vec<_> = (0..40).map(|_| (picks.new_input(), rows.new_input().positive())).collect();
    /// let picked: Vec<_> = (0..39).map(|_| picks.new_input().positive()).collect();
    /// picks.add_clause(&picked);
    /// for (pair, &pick) in inputs.windows(2).zip(&picked) {
    ///     pair.iter().for_each(|(on, _)| picks.add_clause(&[!pick, on.positive()]));
    /// }
    /// let condition = picks.condition(&[], &inputs, &mut 1_000_000)?.expect("a row is narrow");
    /// let can_pick = rows.add_condition(&condition);
    /// assert_eq!(rows.count(Enumeration::new().assume(&[!can_pick]))?, 267_914_296_u32.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn condition(
        &mut self,
        assumptions: &[Lit],
        inputs: &[(Atom, Lit)],
        work: &mut u64,
    ) -> Result<Option<Condition>, Interrupted> {
        self.end_enumeration();
        self.call(|solver| {
            *work = work.saturating_sub(solver.engine.size());
            let problem = (*work > 0).then(|| solver.problem(&solver.literals(assumptions)));
            let Some(problem) = problem.flatten() else { return Ok(None) };
            let atoms = &solver.program.atoms;
            let inputs: Vec<_> =
                inputs.iter().map(|&(atom, name)| (atoms.literal(atom.positive()), name)).collect();

            let (own, mut outcome) =
                (solver.memory_beside_engine() + solver.engine.memory(), Ok(()));
            let mut report = |done: u64, memory: usize| {
                outcome = solver.meter.spend(done / WORK_PER_TICK, || own + memory);
                *work = work.saturating_sub(done / WORK_PER_TICK);
                if *work == 0 { Err(Interrupted) } else { outcome }
            };
            let mut statistics = Statistics::default();
            let found = problem.condition(&inputs, &mut statistics, &mut Pace::new(&mut report));
            solver.engine.statistics += statistics;
            outcome.map(|()| found.ok().map(|(circuit, output)| Condition { circuit, output }))
        })
    }

    /// Adds rules for a condition on this solver's atoms, and returns the literal that says it holds.
    pub fn add_condition(&mut self, condition: &Condition) -> Lit {
        let nodes = &condition.circuit.nodes;
        let (is_needed, is_inlined) = condition.uses();
        let mut lits = IdVec::<Var, Option<Lit>>::filled(nodes.len(), None);
        let read = |lits: &IdVec<Var, Option<Lit>>, signal: Literal| {
            let lit = lits[signal.var()].expect("a node comes after those that it reads");
            if signal.is_positive() { lit } else { !lit }
        };
        for id in nodes.ids().filter(|&id| is_needed[id] && !is_inlined[id]) {
            let (mut body, mut pending) = (Vec::new(), vec![id.literal(true)]);
            while let Some(signal) = pending.pop() {
                match nodes[signal.var()] {
                    _ if signal.var() != id && !is_inlined[signal.var()] => {
                        body.push(read(&lits, signal));
                    }
                    Node::And(first, second) => pending.extend([first, second]),
                    Node::Input(lit) => body.push(lit),
                    Node::True => {}
                }
            }
            let atom = self.new_atom();
            self.add_rule(Head::Disjunction(&[atom]), Body::Conjunction(&body));
            lits[id] = Some(atom.positive());
        }
        read(&lits, condition.output)
    }
}

impl Condition {
    /// By node: whether the output depends on it, and whether it is only a part of one other
    /// conjunction. One long rule is better than a chain of short ones, which would fix an order.
    fn uses(&self) -> (IdVec<Var, bool>, IdVec<Var, bool>) {
        let nodes = &self.circuit.nodes;
        let mut is_needed = IdVec::filled(nodes.len(), false);
        let mut is_inlined = is_needed.clone();
        is_needed[self.output.var()] = true;
        for id in nodes.ids().rev() {
            if let (Node::And(first, second), true) = (nodes[id], is_needed[id]) {
                for input in [first, second] {
                    let is_first_use = !std::mem::replace(&mut is_needed[input.var()], true);
                    is_inlined[input.var()] = is_first_use && input.is_positive();
                }
            }
        }
        (is_needed, is_inlined)
    }
}
