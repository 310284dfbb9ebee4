//! The order in which to instantiate the statements.
//!
//! A statement depends on those with a head that may match one of its goals. That is finer than a
//! graph of predicates: `p(2) :- not p(1).` is stratified, and a million ground rules over one
//! predicate are a million components. Components are split again along positive edges, so that
//! as many negative goals as possible are closed when their statement runs.
//!
//! Equal patterns share a node, and heads are found by hashing their ground arguments, so the
//! graph takes near linear time.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use crate::diagnostic::Fallible;
use crate::flat::{Effect, Expr, Flat, Goal, Pattern};
use crate::graph::{Components, Groups};
use crate::host::Monitor;
use crate::symbol::{Symbol, Symbols, hash_symbols};
use crate::syntax::tree::Sign;

/// The statements of each component, in an order that puts providers first. Marks the open goals.
pub(crate) fn schedule(
    flat: &mut Flat,
    symbols: &Symbols,
    monitor: &mut Monitor<'_>,
) -> Fallible<Groups<u32>> {
    let count = flat.statements.len();
    let graph = Graph::new(flat, symbols, monitor)?;
    let components = |negative: &[(usize, u32)]| {
        Components::new(&Groups::new(graph.nodes, graph.positive.iter().chain(negative).copied()))
    };
    let inner = components(&[]);
    monitor.spend(graph.positive.len(), || graph.memory())?;
    let outer = (!graph.negative.is_empty()).then(|| components(&graph.negative));
    monitor.spend(graph.positive.len(), || graph.memory())?;
    let rank = |node: usize| (outer.as_ref().map_or(0, |outer| outer.of(node)), inner.of(node));

    let mut order: Vec<u32> = (0..count as u32).collect();
    order.sort_by_key(|&statement| rank(statement as usize));
    // For each node, one more than the last component that provides for it.
    let mut latest = vec![0; graph.nodes];
    let mut components = 0;
    for members in order.chunk_by(|&a, &b| rank(a as usize) == rank(b as usize)) {
        components += 1;
        members.iter().for_each(|&statement| latest[statement as usize] = components);
    }
    // The edges from heads come before those from goals.
    for &(from, to) in graph.positive.iter().filter(|edge| edge.0 >= count) {
        latest[from] = latest[from].max(latest[to as usize]);
    }

    let mut nodes = graph.goals.iter();
    for (number, statement) in flat.statements.iter_mut().enumerate() {
        for goal in &mut statement.goals {
            if let Goal::Atom(goal) = goal {
                goal.open =
                    nodes.next().is_some_and(|&node| latest[node as usize] >= latest[number]);
            }
        }
    }
    Ok(Groups::new(
        components,
        (0..count).map(|statement| (latest[statement] - 1, statement as u32)),
    ))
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

/// Distinct patterns, up to what stands in the place of a variable or an operation.
#[derive(Default)]
struct Shapes<'a> {
    all: Vec<Shape<'a>>,
    table: HashTable<(u32, u32)>,
}

struct Shape<'a> {
    pattern: &'a Pattern,
    node: u32,
    /// Which of the first arguments are ground.
    ground: u64,
}

impl Graph {
    fn new(flat: &Flat, symbols: &Symbols, monitor: &mut Monitor<'_>) -> Fallible<Self> {
        let mut graph = Self { nodes: flat.statements.len(), ..Self::default() };
        let (mut heads, mut goals) = (Shapes::default(), Shapes::default());
        let mut completions = vec![0; flat.collectors.len()];
        for (number, statement) in flat.statements.iter().enumerate() {
            for head in &statement.heads {
                graph.positive.push((heads.node(head, &mut graph.nodes) as usize, number as u32));
            }
            for goal in &statement.goals {
                let Goal::Atom(goal) = goal else { continue };
                let node = goals.node(&goal.pattern, &mut graph.nodes);
                let edges = if goal.sign == Sign::Positive {
                    &mut graph.positive
                } else {
                    &mut graph.negative
                };
                edges.push((number, node));
                graph.goals.push(node);
            }
            if let Effect::Complete(collector) = statement.effect {
                completions[collector.index()] = number;
            }
            monitor.spend(4 + 4 * statement.goals.len(), || graph.memory())?;
        }
        for (number, statement) in flat.statements.iter().enumerate() {
            if let Effect::Request(collector) | Effect::Collect(collector, _) = statement.effect
                && flat.collectors[collector.index()].test.is_some()
            {
                graph.positive.push((completions[collector.index()], number as u32));
            }
        }
        let predicates = flat.predicates.iter().len();
        let (heads, goals) = (heads.sorted(), goals.sorted());
        let heads = Groups::new(
            predicates,
            heads.chunk_by(Shape::is_like).map(|it| (it[0].pattern.predicate.index(), it)),
        );
        let mut keyed = Vec::new();
        for goals in goals.chunk_by(Shape::is_like) {
            for heads in &heads[goals[0].pattern.predicate.index()] {
                graph.connect(goals, heads, &mut keyed, symbols, monitor)?;
            }
        }
        Ok(graph)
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
            hash_symbols(
                0,
                arguments.filter(|it| common >> it.0 & 1 == 1).filter_map(|it| it.1.as_symbol()),
            )
        };
        keyed.clear();
        keyed.extend(heads.iter().map(key).zip(0..));
        keyed.sort_unstable();
        monitor.spend(heads.len(), || self.memory())?;
        for goal in goals {
            let key = key(goal);
            for &(_, head) in
                keyed[keyed.partition_point(|it| it.0 < key)..].iter().take_while(|it| it.0 == key)
            {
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

impl<'a> Shapes<'a> {
    /// The node of a pattern, which is made if the pattern is new.
    fn node(&mut self, pattern: &'a Pattern, nodes: &mut usize) -> u32 {
        let mut hasher = FxHasher::default();
        pattern.predicate.hash(&mut hasher);
        hash_shape(&pattern.arguments, &mut hasher);
        let hash = hasher.finish() as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_it = |&(other, number): &(u32, u32)| {
            let known = || self.all[number as usize].pattern;
            other == hash
                && known().predicate == pattern.predicate
                && same_shape(&known().arguments, &pattern.arguments)
        };
        if let Some(&(_, number)) = self.table.find(spread(hash), is_it) {
            return self.all[number as usize].node;
        }
        let bits = pattern.arguments.iter().take(64).enumerate();
        let ground = bits.map(|(place, it)| u64::from(it.as_symbol().is_some()) << place).sum();
        self.table.insert_unique(spread(hash), (hash, self.all.len() as u32), |it| spread(it.0));
        self.all.push(Shape { pattern, node: *nodes as u32, ground });
        *nodes += 1;
        *nodes as u32 - 1
    }

    fn sorted(mut self) -> Vec<Shape<'a>> {
        self.all.sort_by_key(|shape| (shape.pattern.predicate, shape.ground));
        self.all
    }
}

impl Shape<'_> {
    fn is_like(&self, other: &Self) -> bool {
        (self.pattern.predicate, self.ground) == (other.pattern.predicate, other.ground)
    }
}

fn hash_shape(exprs: &[Expr], hasher: &mut FxHasher) {
    for expr in exprs {
        match expr {
            Expr::Symbol(symbol) => symbol.hash(hasher),
            Expr::Function { name, arguments, .. } => {
                name.hash(hasher);
                hash_shape(arguments, hasher);
            }
            _ => hasher.write_u8(0),
        }
    }
}

fn same_shape(left: &[Expr], right: &[Expr]) -> bool {
    left.iter().zip(right).all(|pair| match pair {
        (Expr::Symbol(a), Expr::Symbol(b)) => a == b,
        (Expr::Function { .. }, Expr::Function { .. }) => {
            pair.0.top() == pair.1.top() && same_shape(pair.0.children(), pair.1.children())
        }
        _ => {
            [pair.0, pair.1].iter().all(|it| !matches!(it, Expr::Symbol(_) | Expr::Function { .. }))
        }
    })
}

/// Whether two lists of terms may have a common instance. Repeated variables are not compared.
fn may_match(left: &[Expr], right: &[Expr], symbols: &Symbols) -> bool {
    left.iter().zip(right).all(|pair| match pair {
        (Expr::Symbol(symbol), other) | (other, Expr::Symbol(symbol)) => {
            may_be(other, *symbol, symbols)
        }
        (Expr::Function { .. }, Expr::Function { .. }) => {
            pair.0.top() == pair.1.top() && may_match(pair.0.children(), pair.1.children(), symbols)
        }
        (Expr::Function { .. }, Expr::Binary(_)) | (Expr::Binary(_), Expr::Function { .. }) => {
            false
        }
        _ => true,
    })
}

fn may_be(expr: &Expr, symbol: Symbol, symbols: &Symbols) -> bool {
    match expr {
        Expr::Symbol(own) => *own == symbol,
        Expr::Function { arguments, .. } => {
            symbols.as_function(symbol).is_some_and(|(top, values)| {
                expr.top() == Some(top)
                    && arguments.iter().zip(values).all(|(it, &value)| may_be(it, value, symbols))
            })
        }
        Expr::Binary(_) => symbols.as_number(symbol).is_some(),
        Expr::Variable(_) | Expr::Unary(_) => true,
    }
}
