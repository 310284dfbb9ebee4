//! Plain rules in the dependency graph. Each of their atoms is a node, found without hashing.

use crate::flat::{Expr, Flat, Goal, Pattern};
use crate::symbol::{Symbol, Symbols};

/// The nodes of the atoms of plain rules.
#[derive(Default)]
pub(super) struct PlainAtoms {
    /// By the atom's slot. No atom has the node 0, which is a rule's.
    nodes: Vec<u32>,
    /// The atoms whose predicates a statement mentions too, each as a pattern, with its node.
    pub(super) shared: Vec<(Pattern, u32)>,
}

impl PlainAtoms {
    /// Makes the nodes, from the number in `nodes` on.
    pub(super) fn new(flat: &Flat, symbols: &Symbols, nodes: &mut usize) -> Self {
        if flat.plain.len() == 0 {
            return Self::default();
        }
        let mut is_mentioned = vec![false; flat.predicates.iter().len()];
        for statement in &flat.statements {
            let goals = statement.goals.iter().filter_map(|goal| match goal {
                Goal::Atom(goal) => Some(&goal.pattern),
                _ => None,
            });
            goals.chain(&statement.heads).for_each(|it| is_mentioned[it.predicate.index()] = true);
        }
        let mut atoms = Self { nodes: vec![0; symbols.slots()], shared: Vec::new() };
        for literal in &flat.plain.literals {
            let node = &mut atoms.nodes[Symbols::slot(literal.atom)];
            if *node == 0 {
                (*node, *nodes) = (*nodes as u32, *nodes + 1);
                let (predicate, arguments) = flat.predicates.split(literal.atom, symbols);
                if is_mentioned[predicate.index()] {
                    let arguments = arguments.iter().copied().map(Expr::Symbol).collect();
                    atoms.shared.push((Pattern { predicate, arguments }, *node));
                }
            }
        }
        atoms
    }

    pub(super) fn node(&self, atom: Symbol) -> u32 {
        self.nodes[Symbols::slot(atom)]
    }
}
