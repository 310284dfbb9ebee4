//! Small programs with loops of every kind, and costs in any block.

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use super::definition::{Block, Kind, Literal, Rule, Weak};

pub(super) fn program(rng: &mut Rng) -> Vec<Block> {
    let (mut blocks, mut atoms) = (Vec::new(), 0);
    let (mut is_universal, has_costs) = (rng.u8(..3) == 0, rng.bool());
    for _ in 0..rng.u8(1..=5) {
        let own = atoms..atoms + rng.u32(2..=3);
        let kind = if is_universal { Kind::Forall } else { Kind::Exists };
        let mut rules = vec![guess(&own, rng)];
        rules.extend((0..rng.u8(..5)).map(|_| rule(&own, rng)));
        let weak = if has_costs && rng.bool() { weak(own.end, rng) } else { Vec::new() };
        blocks.push(Block { kind, atoms: mask(&own), rules, weak });
        (atoms, is_universal) = (own.end, is_universal != (rng.u8(..6) > 0));
    }
    if rng.u8(..10) > 0 {
        let mut rules = vec![normal(vec![atoms], body(atoms, 1..=2, rng))];
        rules.extend((0..rng.u8(1..=3)).map(|_| normal(Vec::new(), body(atoms + 1, 2..=3, rng))));
        blocks.push(Block { kind: Kind::Constraint, atoms: 1 << atoms, rules, weak: Vec::new() });
    }
    if blocks[0].kind == Kind::Exists && rng.u8(..3) == 0 {
        let weak = weak(blocks[0].atoms.count_ones(), rng);
        blocks.push(Block { kind: Kind::Global, atoms: 0, rules: Vec::new(), weak });
    }
    blocks
}

fn guess(own: &Range<u32>, rng: &mut Rng) -> Rule {
    let head = own.clone().take(rng.usize(1..=3)).collect();
    Rule { is_choice: rng.u8(..4) > 0, ..normal(head, body(own.start, 0..=1, rng)) }
}

fn rule(own: &Range<u32>, rng: &mut Rng) -> Rule {
    let head: Vec<_> = (0..[0, 1, 1, 1, 2][rng.usize(..5)]).map(|_| rng.u32(own.clone())).collect();
    let is_choice = !head.is_empty() && rng.u8(..5) == 0;
    let mut body = body(own.end, usize::from(head.is_empty())..=2, rng);
    body.push((rng.u32(own.clone()), rng.u8(..3) > 0));
    let weights = body.iter().map(|_| rng.i64(1..=2)).collect();
    Rule { is_choice, head, body, sum: (rng.u8(..4) == 0).then(|| (rng.i64(1..=3), weights)) }
}

fn weak(atoms: u32, rng: &mut Rng) -> Vec<Weak> {
    let count = rng.u8(1..=3);
    let mut one = |_| {
        let tuple = (rng.i64(-2..=3), rng.usize(..2), rng.u32(..2));
        Weak { body: body(atoms, 1..=2, rng), tuple }
    };
    (0..count).map(&mut one).collect()
}

/// Literals over the first `atoms`.
fn body(atoms: u32, length: RangeInclusive<usize>, rng: &mut Rng) -> Vec<Literal> {
    let length = if atoms == 0 { 0 } else { rng.usize(length) };
    (0..length).map(|_| (rng.u32(..atoms), rng.u8(..3) > 0)).collect()
}

fn normal(head: Vec<u32>, body: Vec<Literal>) -> Rule {
    Rule { is_choice: false, head, body, sum: None }
}

fn mask(atoms: &Range<u32>) -> u32 {
    atoms.clone().map(|atom| 1 << atom).sum()
}
