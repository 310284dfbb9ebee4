//! Finds what a decision has cut off from a component, without reading all of it (Even and Shiloach,
//! *An on-line edge-deletion problem*, 1981).
//!
//! A breadth-first search starts at each place that the decision has touched. They run side by side,
//! and two that meet become one. A search that runs dry has found a component. When only one is
//! left, it is in the rest, and need not go on. So the cost is that of the small parts.

use super::formula::SumId;
use super::residual::{Key, LONG, Residual, var_key};
use crate::cdcl::Var;
use crate::ids::{Id, IdVec, bytes, id};
use std::collections::VecDeque;

/// A node with more neighbours takes several turns, so that it does not hold the others up.
const NEIGHBOURS_PER_TURN: usize = 16;
/// The last search gets this many more turns. It may be in a small part that a long sum has let go
/// of, and that would else stay in the key of the rest.
const LAST_TURNS: usize = 16;

id! {
    /// One of the searches.
    pub(super) struct GroupId
}

/// A free variable or an open sum.
#[derive(Clone, Copy)]
enum Node {
    Var(Var),
    Sum(SumId),
}

struct Group {
    /// The one that it has joined, or itself.
    leader: GroupId,
    /// How many of its nodes are in the queue.
    waiting: u32,
    key: Key,
}

pub(super) struct Splitter {
    var_groups: IdVec<Var, Option<GroupId>>,
    sum_groups: IdVec<SumId, Option<GroupId>>,
    groups: IdVec<GroupId, Group>,
    /// How many searches have neither run dry nor joined another.
    running: usize,
    /// Each node with the number of its neighbours that have been looked at.
    queue: VecDeque<(Node, GroupId, usize)>,
    visited: Vec<(Node, GroupId)>,
    /// The variables that have been cut off, each with its component.
    pub(super) cut_off: Vec<(GroupId, Var)>,
    pub(super) work: usize,
}

impl Splitter {
    pub(super) fn new(residual: &Residual<'_>) -> Self {
        Self {
            var_groups: IdVec::filled(residual.formula.var_count(), None),
            sum_groups: IdVec::filled(residual.formula.bounds.len(), None),
            groups: IdVec::default(),
            running: 0,
            queue: VecDeque::new(),
            visited: Vec::new(),
            cut_off: Vec::new(),
            work: 0,
        }
    }

    /// Splits around the touched sums and these further `vars`.
    ///
    /// A long sum that has come to hold starts no searches. The parts that it has joined may then
    /// stay together, which costs little: the cache still finds each, one after the other. Long
    /// sums that are open share one search, since it could take all their terms for two to meet.
    pub(super) fn split(&mut self, residual: &Residual<'_>, vars: &[Var]) {
        self.groups.clear();
        self.running = 0;
        let mut first_long = None;
        for &sum in &residual.touched {
            if residual.is_open(sum) && residual.formula.terms[sum].len() > LONG as usize {
                let first = *first_long.get_or_insert(sum);
                self.start(Node::Sum(first));
                let group = self.sum_groups[first].expect("it has been started");
                self.reach(Node::Sum(sum), group);
            } else if residual.is_open(sum) {
                self.start(Node::Sum(sum));
            } else if (1..=LONG).contains(&residual.free_terms(sum)) {
                self.work += residual.formula.terms[sum].len();
                let free = residual.formula.vars(sum).filter(|&var| residual.is_free(var));
                free.for_each(|var| self.start(Node::Var(var)));
            }
        }
        vars.iter()
            .filter(|&&var| residual.is_free(var))
            .for_each(|&var| self.start(Node::Var(var)));
        while self.running > 1 {
            self.take_turn(residual);
        }
        for _ in 0..LAST_TURNS {
            if self.running == 1 {
                self.take_turn(residual);
            }
        }
        self.queue.clear();
        self.collect(residual);
    }

    pub(super) fn key(&self, component: GroupId) -> Key {
        self.groups[component].key
    }

    #[inline]
    fn group_of(&mut self, node: Node) -> &mut Option<GroupId> {
        match node {
            Node::Var(var) => &mut self.var_groups[var],
            Node::Sum(sum) => &mut self.sum_groups[sum],
        }
    }

    #[inline]
    fn leader(&mut self, mut group: GroupId) -> GroupId {
        while self.groups[group].leader != group {
            self.groups[group].leader = self.groups[self.groups[group].leader].leader;
            group = self.groups[group].leader;
        }
        group
    }

    #[inline]
    fn start(&mut self, node: Node) {
        if self.group_of(node).is_none() {
            let leader = GroupId::from_index(self.groups.len());
            self.groups.push(Group { leader, waiting: 0, key: 0 });
            self.running += 1;
            self.reach(node, leader);
        }
    }

    #[inline]
    fn reach(&mut self, node: Node, leader: GroupId) {
        let Some(other) = *self.group_of(node) else {
            *self.group_of(node) = Some(leader);
            self.groups[leader].waiting += 1;
            self.queue.push_back((node, leader, 0));
            return self.visited.push((node, leader));
        };
        let other = self.leader(other);
        if other != leader {
            self.groups[other].leader = leader;
            self.groups[leader].waiting += self.groups[other].waiting;
            self.running -= 1;
        }
    }

    fn take_turn(&mut self, residual: &Residual<'_>) {
        let (node, group, from) = self.queue.pop_front().expect("a running search has a node");
        let leader = self.leader(group);
        let degree = match node {
            Node::Var(var) => {
                let occurrences = &residual.occurrences[var];
                let sums = occurrences[from..].iter().take(NEIGHBOURS_PER_TURN).map(|it| it.sum);
                for sum in sums.filter(|&sum| residual.is_open(sum)) {
                    self.reach(Node::Sum(sum), leader);
                }
                occurrences.len()
            }
            Node::Sum(sum) => {
                let terms = &residual.formula.terms[sum];
                let vars = terms[from..].iter().take(NEIGHBOURS_PER_TURN).map(|it| it.0.var());
                for var in vars.filter(|&var| residual.is_free(var)) {
                    self.reach(Node::Var(var), leader);
                }
                terms.len()
            }
        };
        self.work += 4 + NEIGHBOURS_PER_TURN.min(degree - from);
        if from + NEIGHBOURS_PER_TURN < degree {
            return self.queue.push_back((node, leader, from + NEIGHBOURS_PER_TURN));
        }
        self.groups[leader].waiting -= 1;
        self.running -= usize::from(self.groups[leader].waiting == 0);
    }

    /// Gathers the searches that have run dry, and clears the marks of all.
    fn collect(&mut self, residual: &Residual<'_>) {
        self.cut_off.clear();
        self.work += 2 * self.visited.len();
        while let Some((node, group)) = self.visited.pop() {
            *self.group_of(node) = None;
            let leader = self.leader(group);
            let group = &mut self.groups[leader];
            if group.waiting == 0 {
                group.key = group.key.wrapping_add(match node {
                    Node::Sum(sum) => residual.key_of(sum),
                    Node::Var(var) => {
                        self.cut_off.push((leader, var));
                        var_key(var)
                    }
                });
            }
        }
    }

    pub(super) fn memory(&self) -> usize {
        bytes(&self.var_groups)
            + bytes(&self.sum_groups)
            + bytes(&self.groups)
            + 3 * bytes(&self.visited)
            + bytes(&self.cut_off)
    }
}
