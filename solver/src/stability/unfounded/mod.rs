//! The unfounded-set check, by source pointers (Simons, Niemelä and Soininen, 2002; Gebser,
//! Kaufmann and Schaub, *Conflict-driven answer set solving*, 2012).
//!
//! Each cyclic atom points to one of its rules, its *source*. The pointers never form a cycle, and
//! when propagation ends, no atom that can still be true has a false source. When a source turns
//! false, its atoms and all that rest on them come under suspicion. Those that find a new source
//! among the unsuspected are cleared, and the others are unfounded.
//!
//! A false atom keeps its old pointer. Its source did not turn false before it did, so
//! backtracking makes the pointer good again, and there is nothing to undo.
//!
//! The trap is a weight body. In `a :- 1 { a; b }.` the body stays true when `b` turns false, yet
//! `a` has lost its support. So a weight body is in doubt as soon as any of its literals is.

mod export;
mod review;

pub(crate) use export::{Derivation, Loops};

use super::{Component, Member};
use crate::Weight;
use crate::cdcl::{Conflict, Engine, Literal, Trail, Values};
use crate::ids::{Id, IdVec, Lists, bytes, id};

id! {
    pub(crate) struct NodeId
}

id! {
    struct SupportId
}

id! {
    struct SumId
}

id! {
    struct TriggerId
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Sourced,
    Suspect,
    /// In the unfounded set that is being collected.
    Collected,
}

/// A cyclic atom.
#[derive(Clone, Copy)]
struct Node {
    literal: Literal,
    source: Option<SupportId>,
    status: Status,
}

/// A rule, as seen from one component.
#[derive(Clone, Copy)]
struct Support {
    literal: Literal,
    /// How many atoms have it as their source.
    users: u32,
    sum: Option<SumId>,
    is_normal: bool,
    /// The pass in which it was last looked at.
    pass: u32,
    /// In that pass, the weight that its suspect subgoals still have to bring.
    missing: Weight,
}

/// An entry in the list of supports that a false literal puts in doubt.
#[derive(Clone, Copy)]
struct Trigger {
    support: SupportId,
    next: Option<TriggerId>,
}

#[derive(Clone, Default)]
pub(super) struct UnfoundedCheck {
    nodes: IdVec<NodeId, Node>,
    supports: IdVec<SupportId, Support>,
    supports_of: Lists<NodeId, SupportId>,
    /// The supports in which an atom is a subgoal, each with its position among the subgoals.
    dependents: Lists<NodeId, (SupportId, u32)>,
    heads: Lists<SupportId, NodeId>,
    /// The positive body atoms in the same component.
    subgoals: Lists<SupportId, NodeId>,
    /// The rest of a normal rule's conjunction. Only `export` reads it.
    conditions: Lists<SupportId, Literal>,
    /// A weight body's bound, and then the weights of its subgoals.
    sum_weights: Lists<SumId, Weight>,
    /// A weight body's other literals.
    sum_rest: Lists<SumId, (Literal, Weight)>,
    first_trigger: IdVec<Literal, Option<TriggerId>>,
    triggers: IdVec<TriggerId, Trigger>,
    /// How much of the trail has been seen.
    seen: usize,
    /// The atoms from here on are new, and have never had a source.
    first_new: usize,
    pass: u32,
    /// Between calls, those still suspect are unfounded but not yet falsified.
    suspects: Vec<NodeId>,
    queue: Vec<NodeId>,
    reason: Vec<Literal>,
    work: u64,
}

impl UnfoundedCheck {
    pub(super) fn add(&mut self, component: &Component) {
        let (first_node, first_support) = (self.nodes.len(), self.supports.len());
        let node = |member: Member| NodeId::from_index(first_node + member.index());
        let unsourced = |&literal| Node { literal, source: None, status: Status::Sourced };
        self.nodes.extend(component.atoms.iter().map(unsourced));
        for id in component.rules.ids() {
            let (rule, inner, outer) =
                (component.rules[id], &component.inner[id], &component.outer[id]);
            let sum = rule.bound.map(|bound| {
                self.sum_weights.add([bound].into_iter().chain(inner.iter().map(|term| term.1)));
                self.sum_rest.add(outer.iter().copied())
            });
            let (literal, is_normal) = (rule.support, rule.is_normal);
            let support = Support { literal, users: 0, sum, is_normal, pass: 0, missing: 0 };
            let support = self.supports.add(support);
            self.heads.add(component.heads[id].iter().copied().map(node));
            self.subgoals.add(inner.iter().map(|term| node(term.0)));
            let conditions = outer.iter().filter(|_| is_normal && sum.is_none());
            self.conditions.add(conditions.map(|term| term.0));
            self.watch(rule.support, support);
            if sum.is_some() {
                inner.iter().for_each(|term| self.watch(component.atoms[term.0], support));
                outer.iter().for_each(|term| self.watch(term.0, support));
            }
        }
        let new = (first_support..self.supports.len()).map(SupportId::from_index);
        let heads = new.clone().flat_map(|id| self.heads[id].iter().map(move |&head| (head, id)));
        self.supports_of.add_grouped(component.atoms.len(), heads);
        let subgoals = new.flat_map(|id| {
            self.subgoals[id]
                .iter()
                .zip(0..)
                .map(move |(&subgoal, position)| (subgoal, (id, position)))
        });
        self.dependents.add_grouped(component.atoms.len(), subgoals);
    }

    fn watch(&mut self, literal: Literal, support: SupportId) {
        if self.first_trigger.len() <= literal.index() {
            self.first_trigger.resize(literal.index() + 1, None);
        }
        let trigger = self.triggers.add(Trigger { support, next: self.first_trigger[literal] });
        self.first_trigger[literal] = Some(trigger);
    }

    pub(super) fn undo(&mut self, trail_len: usize) {
        self.seen = self.seen.min(trail_len);
        self.suspects.drain(..).for_each(|node| self.nodes[node].status = Status::Sourced);
    }

    /// Falsifies one unfounded set, if there is any. Unit propagation often does the rest.
    pub(super) fn propagate(&mut self, engine: &mut Engine) -> Result<(), Conflict> {
        let mut unfounded = self.next_unfounded(&engine.trail);
        if unfounded.is_none() {
            let (literals, values) = (engine.trail.literals(), engine.trail.values());
            self.suspect_lost_sources(literals[self.seen..].iter().copied(), values);
            self.seen = literals.len();
            self.find_new_sources(values);
            unfounded = self.next_unfounded(&engine.trail);
        }
        let result = unfounded.map_or(Ok(()), |node| {
            engine.statistics.unfounded_sets += 1;
            self.collect_set(node, &engine.trail);
            self.collect_reason(&engine.trail);
            self.falsify_set(&mut engine.trail)
        });
        engine.ticks += std::mem::take(&mut self.work);
        result
    }

    fn next_unfounded(&mut self, trail: &Trail) -> Option<NodeId> {
        while let Some(&id) = self.suspects.last() {
            let node = &mut self.nodes[id];
            if node.status == Status::Suspect && !trail.is_false(node.literal) {
                return Some(id);
            }
            node.status = Status::Sourced;
            self.suspects.pop();
        }
        None
    }

    fn suspect_lost_sources(&mut self, changes: impl Iterator<Item = Literal>, values: &Values) {
        for node in (self.first_new..self.nodes.len()).map(NodeId::from_index) {
            self.suspect(node, values);
        }
        self.first_new = self.nodes.len();
        for literal in changes {
            let mut next = self.first_trigger.get(!literal).copied().flatten();
            while let Some(trigger) = next.map(|id| self.triggers[id]) {
                self.doubt(trigger.support, values);
                next = trigger.next;
            }
        }
        let mut next = 0;
        while let Some(&node) = self.suspects.get(next) {
            next += 1;
            for index in 0..self.dependents[node].len() {
                self.doubt(self.dependents[node][index].0, values);
            }
        }
    }

    /// Suspects the atoms whose source this is.
    #[inline]
    fn doubt(&mut self, support: SupportId, values: &Values) {
        self.work += 1;
        if self.supports[support].users > 0 {
            for index in 0..self.heads[support].len() {
                let head = self.heads[support][index];
                if self.nodes[head].source == Some(support) {
                    self.suspect(head, values);
                }
            }
        }
    }

    #[inline]
    fn suspect(&mut self, id: NodeId, values: &Values) {
        let node = &mut self.nodes[id];
        if node.status == Status::Sourced && !values.is_false(node.literal) {
            node.status = Status::Suspect;
            self.suspects.push(id);
        }
    }

    fn find_new_sources(&mut self, values: &Values) {
        if self.suspects.is_empty() {
            return;
        }
        self.start_pass();
        for index in 0..self.suspects.len() {
            let node = self.suspects[index];
            for index in 0..self.supports_of[node].len() {
                if self.nodes[node].status == Status::Sourced {
                    break;
                }
                self.work += 1;
                let support = self.supports_of[node][index];
                if !values.is_false(self.supports[support].literal)
                    && self.missing(support, values) <= 0
                {
                    self.set_source(node, support);
                    self.spread_sources();
                }
            }
        }
    }

    /// The weight that a support lacks without its suspect subgoals. It is counted once a pass.
    #[inline]
    fn missing(&mut self, id: SupportId, values: &Values) -> Weight {
        let support = &mut self.supports[id];
        if support.pass != self.pass {
            support.pass = self.pass;
            let subgoals = self.subgoals[id].iter().map(|&subgoal| self.nodes[subgoal]);
            support.missing = match support.sum {
                None => subgoals.filter(|node| node.status != Status::Sourced).count() as Weight,
                Some(sum) => {
                    let weights = &self.sum_weights[sum];
                    let sourced =
                        subgoals.zip(&weights[1..]).filter(|term| term.0.status == Status::Sourced);
                    let terms = sourced.map(|(node, &weight)| (node.literal, weight));
                    self.work += (weights.len() + self.sum_rest[sum].len()) as u64 / 2;
                    terms
                        .chain(self.sum_rest[sum].iter().copied())
                        .filter(|&(literal, _)| !values.is_false(literal))
                        .fold(weights[0], |missing, (_, weight)| missing.saturating_sub(weight))
                }
            };
        }
        support.missing
    }

    #[inline]
    fn set_source(&mut self, id: NodeId, support: SupportId) {
        let node = &mut self.nodes[id];
        node.status = Status::Sourced;
        if let Some(old) = node.source.replace(support) {
            self.supports[old].users -= 1;
        }
        self.supports[support].users += 1;
        self.queue.push(id);
    }

    /// Passes new sources on to the supports that this pass has found waiting for them.
    fn spread_sources(&mut self) {
        while let Some(node) = self.queue.pop() {
            self.work += self.dependents[node].len() as u64;
            for index in 0..self.dependents[node].len() {
                let (id, position) = self.dependents[node][index];
                let support = &mut self.supports[id];
                if support.pass != self.pass || support.missing <= 0 {
                    continue;
                }
                support.missing -=
                    support.sum.map_or(1, |sum| self.sum_weights[sum][1 + position as usize]);
                if support.missing > 0 {
                    continue;
                }
                for index in 0..self.heads[id].len() {
                    let head = self.heads[id][index];
                    if self.nodes[head].status == Status::Suspect {
                        self.set_source(head, id);
                    }
                }
            }
        }
    }

    /// Fills the queue with a small unfounded set around `start`: for each of its supports that is
    /// not false, the suspect subgoals that it waits for.
    fn collect_set(&mut self, start: NodeId, trail: &Trail) {
        self.start_pass();
        let Self { nodes, queue, .. } = self;
        nodes[start].status = Status::Collected;
        queue.push(start);
        let mut next = 0;
        while let Some(&node) = queue.get(next) {
            next += 1;
            for &id in &self.supports_of[node] {
                self.work += 1;
                let (support, subgoals) = (&mut self.supports[id], &self.subgoals[id]);
                if trail.is_false(support.literal)
                    || std::mem::replace(&mut support.pass, self.pass) == self.pass
                {
                    continue;
                }
                let is_conjunction = support.sum.is_none();
                if is_conjunction
                    && subgoals.iter().any(|&node| nodes[node].status == Status::Collected)
                {
                    continue;
                }
                for &subgoal in subgoals {
                    let node = &mut nodes[subgoal];
                    if node.status == Status::Suspect && !trail.is_false(node.literal) {
                        node.status = Status::Collected;
                        queue.push(subgoal);
                        if is_conjunction {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// Collects the false literals that keep the set from being supported from outside.
    fn collect_reason(&mut self, trail: &Trail) {
        self.start_pass();
        self.reason.clear();
        for &id in self.queue.iter().flat_map(|&node| &self.supports_of[node]) {
            let support = &mut self.supports[id];
            if std::mem::replace(&mut support.pass, self.pass) == self.pass {
                continue;
            }
            let subgoals = self.subgoals[id].iter().map(|&subgoal| self.nodes[subgoal]);
            let is_outside = |node: &Node| node.status != Status::Collected;
            match support.sum {
                None if subgoals.clone().all(|node| is_outside(&node)) => {
                    self.reason.push(support.literal)
                }
                None => {}
                Some(_) if trail.is_false(support.literal) => self.reason.push(support.literal),
                Some(sum) => {
                    let rest = self.sum_rest[sum].iter().map(|term| term.0);
                    let literals = subgoals.map(|node| node.literal).chain(rest);
                    self.reason.extend(literals.filter(|&literal| trail.is_false(literal)));
                }
            }
        }
        self.reason.retain(|&literal| trail.level_of(literal) > 0);
    }

    fn falsify_set(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let reason = trail.store_reason(&self.reason);
        let mut result = Ok(());
        for id in self.queue.drain(..) {
            self.nodes[id].status = Status::Suspect;
            result = result.and_then(|()| trail.imply(!self.nodes[id].literal, reason));
        }
        result
    }

    fn start_pass(&mut self) {
        if self.pass == u32::MAX {
            self.supports.iter_mut().for_each(|support| support.pass = 0);
            self.pass = 0;
        }
        self.pass += 1;
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.nodes)
            + bytes(&self.supports)
            + self.supports_of.memory()
            + self.dependents.memory()
            + self.heads.memory()
            + self.subgoals.memory()
            + self.conditions.memory()
            + self.sum_weights.memory()
            + self.sum_rest.memory()
            + bytes(&self.first_trigger)
            + bytes(&self.triggers)
            + bytes(&self.suspects)
    }
}
