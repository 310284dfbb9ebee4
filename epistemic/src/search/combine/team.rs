//! The cubes of one part's listing, spread over the threads.
//!
//! Cubes are disjoint, so no world view comes twice. The threads work in rounds, between which one
//! that has run dry is given half of another's cube. A round is short while few world views have
//! been asked for, and the order of the results depends on how the threads are scheduled.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::Pool;
use crate::search::cegar::Enumerator;
use crate::search::runtime::Fallible;
use crate::search::split::Part;
use crate::search::theory::Valuation;

/// The most world views that one thread finds in a round.
const MAX_BATCH: usize = 1024;

pub(super) struct Team {
    members: Vec<Member>,
    /// World views that were found, but not yet asked for.
    ready: Vec<Valuation>,
}

struct Member {
    enumerator: Enumerator,
    found: Vec<Valuation>,
    is_done: bool,
}

impl Team {
    pub(super) fn new(enumerator: Enumerator) -> Self {
        Self { members: vec![Member::new(enumerator)], ready: Vec::new() }
    }

    /// The next world view, after so many have been `produced`.
    pub(super) fn next(
        &mut self,
        part: &Part,
        produced: usize,
        pool: &mut Pool,
    ) -> Fallible<Option<Valuation>> {
        while self.ready.is_empty() && !self.members.is_empty() {
            while self.members.len() < pool.threads() {
                let Some(half) = self.members.iter_mut().find_map(|m| m.enumerator.split()) else {
                    break;
                };
                self.members.push(Member::new(half));
            }
            let is_short_handed = self.members.len() < pool.threads();
            let batch = if is_short_handed { 1 } else { (produced / 8).clamp(1, MAX_BATCH) };
            let is_over = AtomicBool::new(false);
            pool.with_helpers(part, &mut self.members, |member, cegar| {
                while !is_over.load(Relaxed) {
                    let view = member.enumerator.next(cegar, part.optimum.as_deref())?;
                    member.is_done = view.is_none();
                    member.found.extend(view);
                    is_over.fetch_or(member.is_done || member.found.len() >= batch, Relaxed);
                }
                Ok(())
            })?;
            self.members.iter_mut().for_each(|member| self.ready.append(&mut member.found));
            self.members.retain(|member| !member.is_done);
        }
        Ok(self.ready.pop())
    }
}

impl Member {
    fn new(enumerator: Enumerator) -> Self {
        Self { enumerator, found: Vec::new(), is_done: false }
    }
}
