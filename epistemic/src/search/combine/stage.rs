//! One part as a stream of world views that can be started over, under new inputs or the same.

use elpis_grounder::ground::Lit;

use crate::search::Step;
use crate::search::context::Context;
use crate::search::engine::Engine;
use crate::search::guess::{Enumerator, GuessAndCheck, Optimizer, Valuation};
use crate::search::split::Part;
use crate::search::theory::{Theory, Values};

/// A stream of up to this many world views is replayed rather than searched again.
const REPLAY_LIMIT: usize = 64;

pub(super) struct Stage {
    part: Part,
    /// Built on first use, and kept with all it has learnt.
    method: Option<Method>,
    inputs: Vec<Lit>,
    /// The first world views under these inputs.
    seen: Vec<Valuation>,
    /// How many the search has produced under these inputs, and whether that is all.
    produced: usize,
    complete: bool,
    /// How many were handed out since the stage was opened.
    position: usize,
}

enum Method {
    Evaluate(Box<Evaluator>),
    Guess(Box<GuessAndCheck>, Enumerator, Optimizer),
}

impl Stage {
    pub(super) fn new(part: Part) -> Self {
        let (inputs, seen) = (Vec::new(), Vec::new());
        Self { part, method: None, inputs, seen, produced: 0, complete: false, position: 0 }
    }

    /// Starts over, with the inputs that stand in `values`.
    pub(super) fn open(&mut self, values: &Values) {
        let inputs = self.part.theory.assumptions(values);
        self.position = 0;
        if inputs != self.inputs || self.produced > self.seen.len() {
            self.inputs = inputs;
            self.seen.clear();
            (self.produced, self.complete) = (0, false);
        }
    }

    /// Writes the next world view to `values`. False if there is none.
    pub(super) fn advance(&mut self, values: &mut Values, context: &mut Context) -> Step<bool> {
        if let Some(view) = self.seen.get(self.position) {
            write(&self.part.theory, view, values);
        } else if let Some(view) = self.search(context)? {
            write(&self.part.theory, &view, values);
            self.produced += 1;
            if self.seen.len() < REPLAY_LIMIT {
                self.seen.push(view);
            }
        } else {
            self.complete = true;
            return Ok(false);
        }
        self.position += 1;
        Ok(true)
    }

    fn search(&mut self, context: &mut Context) -> Step<Option<Valuation>> {
        if self.complete {
            return Ok(None);
        }
        let method = match &mut self.method {
            Some(method) => method,
            empty => empty.insert(Method::new(&self.part, context)?),
        };
        match method {
            Method::Evaluate(evaluator) => {
                let answers = evaluator.evaluate(&self.inputs)?;
                self.complete = true;
                Ok(answers.map(Valuation::from_iter))
            }
            Method::Guess(search, enumerator, _) => {
                if self.produced == 0 {
                    enumerator.restart(&self.inputs);
                }
                enumerator.next(search, context)
            }
        }
    }

    /// Replaces the world view in `values` by a cheaper one. False if there is none.
    pub(super) fn improve(&mut self, values: &mut Values, context: &mut Context) -> Step<bool> {
        let Some(Method::Guess(search, _, optimizer)) = &mut self.method else { return Ok(false) };
        if self.complete {
            return Ok(false);
        }
        let best = &mut self.seen[0];
        match optimizer.improve(best, &self.part.prices, &self.inputs, search, context)? {
            Some(better) => *best = better,
            None => self.complete = true,
        }
        write(&self.part.theory, best, values);
        Ok(!self.complete)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.complete && self.position == self.produced
    }

    pub(super) fn engines(&self) -> Vec<&Engine> {
        match &self.method {
            None => Vec::new(),
            Some(Method::Evaluate(evaluator)) => vec![&evaluator.engine],
            Some(Method::Guess(search, ..)) => search.engines().collect(),
        }
    }
}

impl Method {
    fn new(part: &Part, context: &mut Context) -> Step<Self> {
        if !part.guesses {
            return Ok(Self::Evaluate(Box::new(Evaluator::new(&part.theory, context))));
        }
        let search = Box::new(GuessAndCheck::new(part, context)?);
        Ok(Self::Guess(search, Enumerator::default(), Optimizer::default()))
    }
}

fn write(theory: &Theory, view: &Valuation, values: &mut Values) {
    for (position, k) in theory.subjective.iter().enumerate() {
        values.set(k.id, view.get(position));
    }
}

/// Solves a theory that does not read its own subjective atoms. Its answer sets are its one world
/// view, so nothing is guessed.
pub(crate) struct Evaluator {
    pub(crate) engine: Engine,
    literals: Vec<Lit>,
}

impl Evaluator {
    pub(crate) fn new(theory: &Theory, context: &mut Context) -> Self {
        context.statistics.computed += theory.subjective.len() as u64;
        Self {
            engine: context
                .workshop
                .engine(&theory.rules, theory.inputs.iter().map(|input| input.0)),
            literals: theory.subjective.iter().map(|k| k.literal).collect(),
        }
    }

    /// The values of the subjective atoms, or `None` if there is no answer set.
    pub(crate) fn evaluate(&mut self, inputs: &[Lit]) -> Step<Option<Vec<bool>>> {
        self.engine.cautious(inputs, &self.literals)
    }
}
