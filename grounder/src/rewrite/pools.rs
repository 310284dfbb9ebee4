//! Unpooling, without copying the tree.
//!
//! Lowering asks [`Pools::pick`] at each pool that it meets, and runs again until every sequence of
//! picks has had its turn, like an odometer whose later wheels depend on the earlier ones.

use super::{Lowered, Rewriter, Stop};
use crate::diagnostic::{Diagnostic, Fallible};

/// How many terms and literals the pools of one statement may add to it.
const MAX_EXPANSION: usize = 1 << 22;

#[derive(Default)]
pub(super) struct Pools {
    odometer: Odometer,
    /// The terms and literals lowered for this statement so far.
    pub(super) size: usize,
    /// How many of those were lowered for a second or later choice.
    expansion: usize,
}

#[derive(Default)]
struct Odometer {
    /// For each pool met so far, the pick and the number of alternatives.
    wheels: Vec<(usize, usize)>,
    next: usize,
}

impl Pools {
    /// Which of `count` alternatives to take this time.
    pub(super) fn pick(&mut self, count: usize) -> usize {
        if count == 1 {
            return 0;
        }
        let Odometer { wheels, next } = &mut self.odometer;
        if *next == wheels.len() {
            wheels.push((0, count));
        }
        *next += 1;
        wheels[*next - 1].0
    }
}

impl Odometer {
    fn advance(&mut self) -> bool {
        self.next = 0;
        while let Some((pick, count)) = self.wheels.pop() {
            if pick + 1 < count {
                self.wheels.push((pick + 1, count));
                return true;
            }
        }
        false
    }
}

impl Rewriter<'_, '_> {
    /// Runs `lower` for each choice among the pools that it meets, each time in a new scope.
    pub(super) fn each_choice(&mut self, mut lower: impl FnMut(&mut Self) -> Lowered) -> Fallible {
        let outer = std::mem::take(&mut self.pools.odometer);
        let scope = self.variables.len();
        let mut is_first = true;
        loop {
            let (size, expansion) = (self.pools.size, self.pools.expansion);
            if let Err(Stop::Failed(error)) = lower(self) {
                return Err(error);
            }
            self.variables.truncate(scope);
            let added = self.pools.size - size + 1;
            self.spend(added)?;
            if !std::mem::take(&mut is_first) {
                self.pools.expansion = expansion + added;
            }
            if self.pools.expansion > MAX_EXPANSION {
                let message = format!("the pools here expand to more than {MAX_EXPANSION} terms");
                let help = "list the alternatives as facts, and join over those";
                return Err(Diagnostic::limit(self.span, message).with_help(help).into());
            }
            if !self.pools.odometer.advance() {
                self.pools.odometer = outer;
                return Ok(());
            }
        }
    }
}
