//! Small tasks that use every connective.

use fastrand::Rng;

use super::definition::{Action, Atom, Node, OBJECTS, PREDICATES, Problem, TYPES, Term};

pub(super) fn problem(rng: &mut Rng) -> Problem {
    let actions = (0..rng.u8(3..=6)).map(|_| action(rng)).collect();
    let init = (0..rng.u8(..4)).map(|_| initially(rng)).collect();
    let mut goals = vec![condition(2, 0, rng)];
    goals.extend((0..rng.u8(..4)).map(|_| literal(fluent(0, rng), rng)));
    Problem { actions, init, goals }
}

fn action(rng: &mut Rng) -> Action {
    let parameter = rng.bool().then(|| rng.usize(..TYPES.len()));
    let variables = usize::from(parameter.is_some());
    let precondition = list("and", 0..=1, rng, |rng| condition(2, variables, rng));
    Action {
        parameter,
        precondition,
        effect: list("and", 1..=2, rng, |rng| effect(2, variables, rng)),
    }
}

fn condition(depth: u8, variables: usize, rng: &mut Rng) -> Node {
    let inner = |rng: &mut Rng| condition(depth - 1, variables, rng);
    match rng.u8(..if depth == 0 { 6 } else { 13 }) {
        0..5 => literal(Atom(rng.usize(..PREDICATES.len()), term(variables, rng)), rng),
        5 => Node::Equal(term(variables, rng), term(variables, rng)),
        6 => list("and", 0..=2, rng, inner),
        7 | 8 => list("or", 0..=3, rng, inner),
        9 => list("not", 1..=1, rng, inner),
        10 => list("imply", 2..=2, rng, inner),
        word => {
            let body = Box::new(condition(depth - 1, variables + 1, rng));
            Node::Quantified(
                if word == 11 { "forall" } else { "exists" },
                variables,
                rng.usize(..TYPES.len()),
                body,
            )
        }
    }
}

fn effect(depth: u8, variables: usize, rng: &mut Rng) -> Node {
    let inner = |rng: &mut Rng| effect(depth - 1, variables, rng);
    match rng.u8(..if depth == 0 { 4 } else { 10 }) {
        0..4 => literal(fluent(variables, rng), rng),
        4 => list("and", 0..=2, rng, inner),
        5 => list("oneof", 1..=3, rng, inner),
        6 => {
            let body = Box::new(effect(depth - 1, variables + 1, rng));
            Node::Quantified("forall", variables, rng.usize(..TYPES.len()), body)
        }
        _ => Node::List("when", vec![condition(1, variables, rng), inner(rng)]),
    }
}

fn initially(rng: &mut Rng) -> Node {
    let atom = |rng: &mut Rng| Atom(rng.usize(..PREDICATES.len()), term(0, rng));
    let literal = |rng: &mut Rng| literal(atom(rng), rng);
    match rng.u8(..7) {
        0 | 1 => literal(rng),
        2 => list("unknown", 1..=1, rng, |rng| Node::Atom(atom(rng))),
        3 => list("oneof", 1..=3, rng, |rng| Node::Atom(atom(rng))),
        4 => list("oneof", 2..=2, rng, literal),
        5 => list("oneof", 2..=3, rng, |rng| list("and", 0..=2, rng, literal)),
        _ => list("or", 2..=2, rng, |rng| list("and", 1..=2, rng, literal)),
    }
}

/// The last predicate never changes.
fn fluent(variables: usize, rng: &mut Rng) -> Atom {
    Atom([0, 0, 1, 2][rng.usize(..4)], term(variables, rng))
}

fn literal(atom: Atom, rng: &mut Rng) -> Node {
    if rng.u8(..3) > 0 { Node::Atom(atom) } else { Node::List("not", vec![Node::Atom(atom)]) }
}

fn term(variables: usize, rng: &mut Rng) -> Term {
    match variables > 0 && rng.u8(..4) > 0 {
        true => Term::Variable(rng.usize(..variables)),
        false => Term::Object(rng.usize(..OBJECTS.len())),
    }
}

fn list(
    word: &'static str,
    length: std::ops::RangeInclusive<u8>,
    rng: &mut Rng,
    part: impl Fn(&mut Rng) -> Node,
) -> Node {
    Node::List(word, (0..rng.u8(length)).map(|_| part(rng)).collect())
}
