//! The order in which to instantiate the statements.
//!
//! A statement depends on those with a head that may match one of its goals. That is finer than a
//! graph of predicates: `p(2) :- not p(1).` is stratified, and a million ground rules over one
//! predicate are a million components. Components are split again along positive edges, so that
//! as many negative goals as possible are closed when their statement runs.
//!
//! Equal patterns share a node, and heads are found by hashing their ground arguments, so the
//! graph takes near linear time.

mod plain;
mod shape;

use crate::diagnostic::Fallible;
use crate::flat::{Effect, Flat, Goal};
use crate::graph::{Components, Groups};
use crate::host::Monitor;
use crate::symbol::{Symbols, hash_symbols};
use crate::syntax::plain_rules::Role;
use crate::syntax::tree::Sign;
use plain::PlainAtoms;
use shape::{Shape, Shapes, may_match};

/// The statements and plain rules of each component, in an order that puts providers first. Marks
/// the open goals.
pub(crate) fn schedule(
    flat: &mut Flat,
    symbols: &Symbols,
    monitor: &mut Monitor<'_>,
) -> Fallible<Groups<u32>> {
    let count = flat.statements.len() + flat.plain.len();
    let graph = Graph::new(flat, symbols, monitor)?;
    let (components, latest) = graph.stages(count, monitor)?;
    let mut nodes = graph.goals.iter();
    for (number, statement) in flat.statements.iter_mut().enumerate() {
        for goal in &mut statement.goals {
            if let Goal::Atom(goal) = goal {
                goal.open = nodes.next().is_some_and(|&it| latest[it as usize] >= latest[number]);
            }
        }
    }
    for (rule, number) in (flat.statements.len()..count).enumerate() {
        let range = flat.plain.range(rule);
        for literal in flat.plain.literals[range].iter_mut().filter(|it| !it.role.is_head()) {
            literal.open = nodes.next().is_some_and(|&it| latest[it as usize] >= latest[number]);
        }
    }
    let members = (0..count).map(|statement| (latest[statement] - 1, statement as u32));
    Ok(Groups::new(components, members))
}

/// Statements come first among the nodes. Edges lead from a statement to its goals, from there to
/// the heads that they may match, and from there to statements.
#[derive(Default)]
struct Graph {
    nodes: usize,
    positive: Vec<(usize, u32)>,
    negative: Vec<(usize, u32)>,
    /// The node of each atom goal, in the order of the program.
    goals: Vec<u32>,
}

impl Graph {
    fn new(flat: &Flat, symbols: &Symbols, monitor: &mut Monitor<'_>) -> Fallible<Self> {
        let mut graph = Self { nodes: flat.statements.len() + flat.plain.len(), ..Self::default() };
        let atoms = PlainAtoms::new(flat, symbols, &mut graph.nodes);
        let (mut heads, mut goals) = (Shapes::default(), Shapes::default());
        for (number, statement) in flat.statements.iter().enumerate() {
            for head in &statement.heads {
                graph.positive.push((heads.node(head, &mut graph.nodes) as usize, number as u32));
            }
            for goal in &statement.goals {
                let Goal::Atom(goal) = goal else { continue };
                let node = goals.node(&goal.pattern, &mut graph.nodes);
                match goal.sign {
                    Sign::Positive => graph.positive.push((number, node)),
                    Sign::Not | Sign::NotNot => graph.negative.push((number, node)),
                }
                graph.goals.push(node);
            }
            monitor.spend(4 + 4 * statement.goals.len(), || graph.memory())?;
        }
        graph.connect_completions(flat);
        graph.connect_plain_rules(flat, &atoms, monitor)?;
        // An atom of plain rules is a head to the statements, and a goal to their heads.
        let mut wanted = Vec::new();
        for (pattern, atom) in &atoms.shared {
            graph.positive.push((heads.node(pattern, &mut graph.nodes) as usize, *atom));
            wanted.push((*atom as usize, goals.node(pattern, &mut graph.nodes)));
            monitor.spend(8, || graph.memory())?;
        }

        let (heads, goals) = (heads.sorted(), goals.sorted());
        let alike = heads.chunk_by(Shape::is_like).map(|it| (it[0].pattern.predicate.index(), it));
        let heads = Groups::new(flat.predicates.iter().len(), alike);
        let mut keyed = Vec::new();
        for goals in goals.chunk_by(Shape::is_like) {
            for heads in &heads[goals[0].pattern.predicate.index()] {
                graph.connect(goals, heads, &mut keyed, symbols, monitor)?;
            }
        }
        graph.positive.extend(wanted);
        Ok(graph)
    }

    fn connect_plain_rules(
        &mut self,
        flat: &Flat,
        atoms: &PlainAtoms,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        for rule in 0..flat.plain.len() {
            let number = flat.statements.len() + rule;
            for literal in &flat.plain.literals[flat.plain.range(rule)] {
                let atom = atoms.node(literal.atom);
                match literal.role {
                    Role::Head | Role::Choice => self.positive.push((atom as usize, number as u32)),
                    Role::Positive => self.positive.push((number, atom)),
                    Role::Negative => self.negative.push((number, atom)),
                }
                self.goals.extend((!literal.role.is_head()).then_some(atom));
                monitor.spend(1, || self.memory())?;
            }
        }
        Ok(())
    }

    /// The number of components among the `count` statements; and for each node, one more than the
    /// last component that provides for it. A statement provides for itself.
    fn stages(&self, count: usize, monitor: &mut Monitor<'_>) -> Fallible<(usize, Vec<usize>)> {
        let components = |negative: &[(usize, u32)]| {
            Components::new(&Groups::new(self.nodes, self.positive.iter().chain(negative).copied()))
        };
        let inner = components(&[]);
        monitor.spend(self.positive.len(), || self.memory())?;
        let outer = (!self.negative.is_empty()).then(|| components(&self.negative));
        monitor.spend(self.positive.len(), || self.memory())?;
        let rank =
            |node| (outer.as_ref().map_or(0, |it| it.of(node)) as u32, inner.of(node) as u32);

        let mut order: Vec<_> = (0..count).map(|node| (rank(node), node as u32)).collect();
        order.sort_unstable();
        let (mut components, mut latest) = (0, vec![0; self.nodes]);
        for members in order.chunk_by(|a, b| a.0 == b.0) {
            components += 1;
            members.iter().for_each(|it| latest[it.1 as usize] = components);
        }
        // The edges from heads come before those from goals, and those from atoms to goals last.
        for &(from, to) in self.positive.iter().filter(|edge| edge.0 >= count) {
            latest[from] = latest[from].max(latest[to as usize]);
        }
        Ok((components, latest))
    }

    /// The completion of a collector depends on all that requests or fills its sets.
    fn connect_completions(&mut self, flat: &Flat) {
        let mut completions = vec![None; flat.collectors.len()];
        for (number, statement) in flat.statements.iter().enumerate() {
            if let Effect::Complete(collector) = statement.effect {
                completions[collector.index()] = Some(number);
            }
        }
        for (number, statement) in flat.statements.iter().enumerate() {
            if let Effect::Request(collector) | Effect::Collect(collector, _) = statement.effect {
                self.positive.extend(completions[collector.index()].map(|it| (it, number as u32)));
            }
        }
    }

    /// Joins goals and heads on the arguments that are ground in all of them.
    fn connect(
        &mut self,
        goals: &[Shape<'_>],
        heads: &[Shape<'_>],
        keyed: &mut Vec<(u64, usize)>,
        symbols: &Symbols,
        monitor: &mut Monitor<'_>,
    ) -> Fallible {
        let common = goals[0].ground & heads[0].ground;
        let key = |shape: &Shape<'_>| {
            let arguments = shape.pattern.arguments.iter().take(64).enumerate();
            let shared = arguments.filter(|it| common >> it.0 & 1 == 1);
            hash_symbols(0, shared.filter_map(|it| it.1.as_symbol()))
        };
        keyed.clear();
        keyed.extend(heads.iter().map(key).zip(0..));
        keyed.sort_unstable();
        monitor.spend(heads.len(), || self.memory())?;
        for goal in goals {
            let key = key(goal);
            let first = keyed.partition_point(|it| it.0 < key);
            for &(_, head) in keyed[first..].iter().take_while(|it| it.0 == key) {
                if may_match(&goal.pattern.arguments, &heads[head].pattern.arguments, symbols) {
                    self.positive.push((goal.node as usize, heads[head].node));
                }
                monitor.spend(4, || self.memory())?;
            }
        }
        Ok(())
    }

    fn memory(&self) -> usize {
        self.nodes * 48 + (self.positive.len() + self.negative.len()) * 32
    }
}
