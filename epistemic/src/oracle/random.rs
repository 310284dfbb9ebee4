//! Random programs. Uniformly random rules seldom need any search, so most programs are put
//! together from the idioms of guessing, uncertainty and goals.

use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::syntax::{Cost, Literal, Objective, PRIORITIES, Program, Rule, Subjective};

pub(crate) fn programs() -> impl Strategy<Value = Program> {
    prop_oneof![2 => arbitrary(), 4 => conformant(), 2 => self_supporting(), 1 => layered(), 3 => staged(), 1 => three_quantifiers(), 3 => dense()]
}

/// Half of them have costs on subjective literals alone. The others have worst cases.
pub(crate) fn programs_with_costs() -> impl Strategy<Value = Program> {
    (programs(), any::<bool>()).prop_flat_map(|(program, is_objective)| {
        let atoms = 0..program.atoms;
        let known = subjective(0..program.atoms.min(4)).prop_map(Literal::Subjective);
        let literal = match is_objective {
            true => {
                prop_oneof![1 => known, 4 => objective(atoms).prop_map(Literal::Objective)].boxed()
            }
            false => known.boxed(),
        };
        let cost = (vec(literal, 1..3), -2..4i64, 0..PRIORITIES);
        let cost = cost.prop_map(|(body, weight, priority)| Cost { body, weight, priority });
        vec(cost, 1..if is_objective { 7 } else { 3 })
            .prop_map(move |costs| Program { costs, ..program.clone() })
    })
}

fn program(
    atoms: u8,
    rules: impl Strategy<Value = Vec<Vec<Rule>>>,
) -> impl Strategy<Value = Program> {
    rules.prop_map(move |rules| Program { atoms, rules: rules.concat(), costs: Vec::new() })
}

fn arbitrary() -> impl Strategy<Value = Program> {
    let modal = (rule(0..5, 0..5, 0..2), subjective(0..5)).prop_map(with_subjective);
    program(5, (vec(rule(0..5, 0..5, 0..3), 1..6), vec(modal, 1..6)).prop_map(|(a, b)| vec![a, b]))
}

/// Atoms 0 to 2 are the plan, 3 and 4 are uncertain, and 5 to 7 are their effects.
fn conformant() -> impl Strategy<Value = Program> {
    let plan = (vec(0..IDIOMS, 3), exclusion(0..3)).prop_map(|(idioms, exclusion)| {
        idioms.into_iter().zip(0..).flat_map(guess).chain(exclusion).collect()
    });
    let effects = vec(prop_oneof![3 => normal(5..8, 0..8), 1 => rule(5..8, 0..8, 1..3)], 3..8);
    let loops = prop_oneof![
        Just(Vec::new()),
        Just(inertia()),
        saturation(),
        vec(rule(3..8, 0..8, 1..3), 1)
    ];
    let goal = (subjective(5..8), vec(objective(0..3), 0..2)).prop_map(|(goal, condition)| {
        let body = condition.into_iter().map(Literal::Objective).chain([Literal::Subjective(goal)]);
        Rule { choice: false, head: Vec::new(), body: body.collect() }
    });
    let parts = (plan, uncertainty(3, 4, 0..3), effects, loops, vec(goal, 1..3));
    program(8, parts.prop_map(|(a, b, c, d, e)| vec![a, b, c, d, e]))
}

/// Cycles through `&k`, where the semantics part ways.
pub(super) fn self_supporting() -> impl Strategy<Value = Program> {
    let link = (0..5u8, 0..5u8, vec(objective(0..5), 0..2)).prop_map(|(head, topic, condition)| {
        let body = condition.into_iter().map(Literal::Objective).chain([knows(0, 0, topic)]);
        Rule { choice: false, head: vec![head], body: body.collect() }
    });
    let parts = (uncertainty(0, 1, 2..5), vec(link, 2..6), vec(rule(0..5, 0..5, 1..3), 0..3));
    program(5, parts.prop_map(|(a, b, c)| vec![a, b, c]))
}

/// Three atoms, so that techniques meet: constraints pin down a choice or a disjunction that is also
/// on a cycle through knowledge. Among more atoms, the three seldom fall on the same ones.
pub(super) fn dense() -> impl Strategy<Value = Program> {
    let link = (
        0..3u8,
        prop_oneof![
            3 => (0..3u8).prop_map(|topic| knows(0, 0, topic)),
            1 => subjective(0..3).prop_map(Literal::Subjective),
        ],
    );
    let link = link.prop_map(|(head, literal)| normal_rule(head, [literal]));
    let pin = vec(objective(0..3).prop_map(Literal::Objective), 1..3).prop_map(constraint);
    let parts = (
        uncertainty(0, 1, 2..3),
        vec(link, 2..5),
        vec(pin, 1..3),
        vec(rule(0..3, 0..3, 0..2), 0..2),
    );
    program(3, parts.prop_map(|(a, b, c, d)| vec![a, b, c, d]))
}

/// Four pairs of atoms, each of which sees those below only through subjective literals.
fn layered() -> impl Strategy<Value = Program> {
    let layer = |low: u8| {
        let own = low..low + 2;
        let modal = (rule(own.clone(), own.clone(), 0..2), subjective(0..low + 2))
            .prop_map(with_subjective);
        let start = prop_oneof![Just(guess((0, low))), vec(rule(own.clone(), own, 0..2), 1..3)];
        (start, vec(modal, 0..2)).prop_map(|(a, b)| [a, b].concat())
    };
    program(8, vec![layer(0), layer(2), layer(4), layer(6)])
}

/// Atoms 0 and 1 are the actions of one step, and 2 and 3 those of the next. Atoms 4 and 5 are the
/// state at first, 6 after one step, and 7 after both.
fn staged() -> impl Strategy<Value = Program> {
    let step = |first: u8| {
        let one_idiom = (0..IDIOMS)
            .prop_map(move |idiom| [guess((idiom, first)), guess((idiom, first + 1))].concat());
        let opposed = vec![
            normal_rule(first, [knows(1, 0, first + 1)]),
            normal_rule(first + 1, [knows(1, 0, first)]),
        ];
        (prop_oneof![4 => one_idiom, 1 => Just(opposed)], exclusion(first..first + 2))
            .prop_map(|(a, b)| [a, b].concat())
    };
    let effects = |head: u8, actions: Range<u8>, state: Range<u8>| {
        let effect = (objective(actions), vec(objective(state), 0..3), prop::bool::weighted(0.1));
        vec(
            effect.prop_map(move |(action, state, choice)| Rule {
                choice,
                ..normal_rule(head, state.into_iter().chain([action]).map(Literal::Objective))
            }),
            1..4,
        )
    };
    let demand = |actions: Range<u8>, state: Range<u8>, count: Range<usize>| {
        let literal = prop_oneof![4 => objective(state.clone()).prop_map(|inner| knows(1, inner.nots, inner.atom)), 1 => subjective(state.clone()).prop_map(Literal::Subjective), 1 => objective(state).prop_map(Literal::Objective)];
        vec(
            (vec(objective(actions), 0..2), literal).prop_map(|(action, literal)| {
                constraint(action.into_iter().map(Literal::Objective).chain([literal]))
            }),
            count,
        )
    };
    let start = (0..3_usize).prop_map(|form| either(form, 4, 5, Vec::new()));
    let parts = (
        step(0),
        step(2),
        start,
        effects(6, 0..2, 4..6),
        effects(7, 2..4, 5..8),
        demand(2..4, 6..7, 0..2),
        demand(2..4, 7..8, 1..2),
    );
    program(8, parts.prop_map(|(a, b, c, d, e, f, g)| vec![a, b, c, d, e, f, g]))
}

/// Atoms 0 and 1 are guessed, 2 is free, 3 to 6 are two inner variables, and 7 saturates them.
fn three_quantifiers() -> impl Strategy<Value = Program> {
    let term = (vec(objective(0..3), 0..3), subsequence(vec![3, 4, 5, 6], 1..3)).prop_map(
        |(outer, inner)| {
            normal_rule(
                7,
                outer
                    .into_iter()
                    .map(Literal::Objective)
                    .chain(inner.into_iter().map(|a| plain(0, a))),
            )
        },
    );
    let parts =
        (0..IDIOMS, vec(term, 2..6), subsequence(vec![3, 4, 5, 6], 3..=4), subjective(7..8));
    program(
        8,
        parts.prop_map(|(idiom, terms, saturated, goal)| {
            let saturate =
                saturated.into_iter().map(|atom| normal_rule(atom, [plain(0, 7)])).collect();
            let rest = vec![
                Rule { choice: true, ..normal_rule(2, []) },
                constraint([Literal::Subjective(goal)]),
            ];
            let inner = [either(2, 3, 4, Vec::new()), either(2, 5, 6, Vec::new())].concat();
            vec![guess((idiom, 0)), guess((idiom, 1)), inner, terms, saturate, rest]
        }),
    )
}

const IDIOMS: usize = 6;

/// The last three tie a choice to knowledge. One of them leaves it free where it is claimed.
fn guess((idiom, atom): (usize, u8)) -> Vec<Rule> {
    let mut rules = vec![
        Rule { choice: true, ..normal_rule(atom, []) },
        constraint([plain(0, atom), knows(1, 0, atom)]),
    ];
    match idiom {
        0..3 => {
            rules = vec![normal_rule(
                atom,
                [[knows(1, 1, atom), knows(0, 0, atom), knows(2, 0, atom)][idiom].clone()],
            )]
        }
        3 => rules.push(constraint([plain(1, atom), knows(0, 0, atom)])),
        4 => rules.push(constraint([plain(1, atom), knows(1, 1, atom)])),
        _ => {}
    }
    rules
}

/// Nothing, at most one of the atoms as a sum or in pairs, or exactly one.
fn exclusion(atoms: Range<u8>) -> impl Strategy<Value = Vec<Rule>> {
    let terms: Vec<_> = atoms.clone().map(|atom| (1, Objective { nots: 0, atom })).collect();
    let pairs = atoms
        .clone()
        .flat_map(|a| (a + 1..atoms.end).map(move |b| constraint([plain(0, a), plain(0, b)])));
    let sum = |relation, bound| vec![constraint([Literal::Sum(terms.clone(), relation, bound)])];
    select(vec![Vec::new(), sum(">=", 2), pairs.collect(), sum("!=", 1)])
}

fn normal_rule(head: u8, body: impl IntoIterator<Item = Literal>) -> Rule {
    Rule { choice: false, head: vec![head], body: body.into_iter().collect() }
}

fn constraint(body: impl IntoIterator<Item = Literal>) -> Rule {
    Rule { choice: false, head: Vec::new(), body: body.into_iter().collect() }
}

/// A choice between two atoms, as a choice rule, a disjunction or an even loop.
fn uncertainty(a: u8, b: u8, conditions: Range<u8>) -> impl Strategy<Value = Vec<Rule>> {
    (0..3_usize, vec(objective(conditions), 0..2)).prop_map(move |(form, condition)| {
        either(form, a, b, condition.into_iter().map(Literal::Objective).collect())
    })
}

fn either(form: usize, a: u8, b: u8, body: Vec<Literal>) -> Vec<Rule> {
    let unless = |head, other| normal_rule(head, body.iter().cloned().chain([plain(1, other)]));
    match form {
        0 => vec![unless(a, b), unless(b, a)],
        _ => vec![Rule { choice: form == 1, head: vec![a, b], body }],
    }
}

fn inertia() -> Vec<Rule> {
    let rule = |head: &[u8], body| Rule { choice: false, head: head.to_vec(), body };
    vec![
        rule(&[5], vec![plain(0, 3), plain(1, 6)]),
        rule(&[6], vec![plain(0, 4), plain(1, 5)]),
        rule(&[], vec![plain(0, 3), plain(0, 4)]),
    ]
}

fn saturation() -> impl Strategy<Value = Vec<Rule>> {
    vec((5..7u8, vec(objective(0..5), 1..3)), 2..4).prop_map(|terms| {
        let rule = |head: &[u8], body| Rule { choice: false, head: head.to_vec(), body };
        let mut rules = vec![
            rule(&[5, 6], vec![]),
            rule(&[5], vec![plain(0, 7)]),
            rule(&[6], vec![plain(0, 7)]),
        ];
        for (side, rest) in terms {
            rules.push(rule(
                &[7],
                rest.into_iter().map(Literal::Objective).chain([plain(0, side)]).collect(),
            ));
        }
        rules
    })
}

fn normal(heads: Range<u8>, atoms: Range<u8>) -> BoxedStrategy<Rule> {
    let body = vec(objective(atoms).prop_map(Literal::Objective), 1..4);
    (heads, body).prop_map(|(head, body)| Rule { choice: false, head: vec![head], body }).boxed()
}

fn rule(heads: Range<u8>, atoms: Range<u8>, length: Range<usize>) -> BoxedStrategy<Rule> {
    let sum =
        (vec((-2..3, objective(atoms.clone())), 1..4), select(&[">=", "<=", "=", "!="][..]), -1..3);
    let literal = prop_oneof![
        6 => objective(atoms).prop_map(Literal::Objective),
        1 => sum.prop_map(|(elements, relation, bound)| Literal::Sum(elements, relation, bound)),
    ];
    let heads: Vec<_> = heads.collect();
    let head = select(&[0, 1, 1, 1, 1, 1, 1, 2, 2][..])
        .prop_flat_map(move |n| subsequence(heads.clone(), n));
    (prop::bool::weighted(0.2), head, vec(literal, length))
        .prop_map(|(choice, head, body)| Rule { choice: choice && !head.is_empty(), head, body })
        .prop_filter("the empty constraint is dull", |rule| rule.head.len() + rule.body.len() > 0)
        .boxed()
}

fn with_subjective((mut rule, literal): (Rule, Subjective)) -> Rule {
    rule.body.push(Literal::Subjective(literal));
    rule
}

fn negations() -> impl Strategy<Value = u8> {
    select(&[0, 0, 0, 0, 0, 1, 1, 1, 1, 2][..])
}

fn objective(atoms: Range<u8>) -> impl Strategy<Value = Objective> {
    (negations(), atoms).prop_map(|(nots, atom)| Objective { nots, atom })
}

pub(super) fn subjective(atoms: Range<u8>) -> impl Strategy<Value = Subjective> {
    let parts = (negations(), prop::bool::weighted(0.3), objective(atoms));
    parts.prop_map(|(nots, possible, inner)| Subjective { nots, possible, inner })
}

fn plain(nots: u8, atom: u8) -> Literal {
    Literal::Objective(Objective { nots, atom })
}

fn knows(outer: u8, nots: u8, atom: u8) -> Literal {
    Literal::Subjective(Subjective {
        nots: outer,
        possible: false,
        inner: Objective { nots, atom },
    })
}
