//! Lemmas that pass between copies of one engine (Hamadi, Jabbour and Sais, *ManySAT*, 2009).
//!
//! A lemma follows from the constraints alone, whatever the goal. Copies start with the same
//! constraints, and what one adds later only defines or guards new variables. So a lemma over the
//! common variables holds in all of them.

use super::Engine;
use super::arena::Info;
use super::literal::Literal;
use super::trail::Conflict;
use crate::ids::Id;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A lemma is worth another engine's time up to this glue and this length.
const SHARED_GLUE: u8 = 4;
const SHARED_LEN: usize = 30;
/// The words in a full inbox. An engine that is not reading misses what comes after.
const CAPACITY: usize = 1 << 18;

/// An engine's end of the exchange.
#[derive(Clone)]
pub(super) struct Port {
    /// One for each engine. A lemma is its length, its glue, and then its literals.
    inboxes: Arc<[Mutex<Vec<Literal>>]>,
    own: usize,
    common_vars: usize,
    /// The conflicts since the inbox was read.
    conflicts: u32,
    /// The conflicts that must pass before it is read at all.
    deaf_for: u64,
}

/// The conflicts between two looks into the inbox.
const IMPORT_INTERVAL: u32 = 4;

impl Port {
    fn inbox(&self, index: usize) -> MutexGuard<'_, Vec<Literal>> {
        self.inboxes[index].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn send(&self, lemma: &[Literal], info: Info) {
        if lemma.iter().all(|literal| literal.var().index() < self.common_vars) {
            for index in (0..self.inboxes.len()).filter(|&index| index != self.own) {
                let mut inbox = self.inbox(index);
                if inbox.len() < CAPACITY {
                    inbox.extend([lemma.len(), info.glue.into()].map(Literal::from_index));
                    inbox.extend_from_slice(lemma);
                }
            }
        }
    }

    /// Sends what a conflict has taught, if it is good.
    #[inline]
    pub(super) fn offer(&mut self, lemma: &[Literal], info: Info) {
        self.conflicts = self.conflicts.saturating_add(1);
        self.deaf_for = self.deaf_for.saturating_sub(1);
        if info.glue <= SHARED_GLUE && lemma.len() <= SHARED_LEN {
            self.send(lemma, info);
        }
    }
}

impl Engine {
    /// Lets this engine and its fresh copies exchange lemmas, until each is disconnected.
    pub(crate) fn connect(&mut self, copies: &mut [&mut Self]) {
        let inboxes: Arc<[_]> = (0..=copies.len()).map(|_| Mutex::default()).collect();
        let common_vars = self.trail.var_count();
        let port = |own| {
            Some(Box::new(Port {
                inboxes: inboxes.clone(),
                own,
                common_vars,
                conflicts: 0,
                deaf_for: 0,
            }))
        };
        self.port = port(0);
        (1..).zip(copies).for_each(|(own, copy)| copy.port = port(own));
    }

    /// Goes on sending lemmas, but takes none for this many conflicts.
    pub(crate) fn stop_listening(&mut self, conflicts: u64) {
        self.port.iter_mut().for_each(|port| port.deaf_for = conflicts);
    }

    pub(crate) fn disconnect(&mut self) {
        self.port = None;
    }

    #[inline]
    pub(super) fn is_import_due(&self) -> bool {
        self.port
            .as_ref()
            .is_some_and(|port| port.deaf_for == 0 && port.conflicts >= IMPORT_INTERVAL)
    }

    /// Adds the lemmas in the inbox, up to the first that the assignment violates.
    pub(super) fn import(&mut self) -> Result<(), Conflict> {
        let Some(port) = &mut self.port else { return Ok(()) };
        port.conflicts = 0;
        let words = std::mem::take(&mut *port.inbox(port.own));
        let (mut unread, mut lemma, mut result) = (&words[..], Vec::new(), Ok(()));
        while let ([len, glue, rest @ ..], Ok(())) = (unread, &result) {
            let (literals, rest) = rest.split_at(len.index());
            if literals.len() == 1 {
                // Above the floor it might be true already, and be forgotten with that level.
                self.backtrack(self.goal.floor());
            }
            literals.clone_into(&mut lemma);
            result = self.integrate(&mut lemma, Some(Info::learnt(glue.index() as u32)));
            self.ticks += literals.len() as u64;
            self.statistics.imported += 1;
            unread = rest;
        }
        if let Some(port) = self.port.as_ref().filter(|_| !unread.is_empty()) {
            port.inbox(port.own).extend_from_slice(unread);
        }
        result
    }
}
