//! Conformant planning by brute force. A state is a bit mask of six atoms, and so a set of states is
//! one word.

use std::collections::HashSet;
use std::fmt::{self, Display};

/// The names differ only where a program cannot spell them, or mean something else there.
pub(super) const OBJECTS: [&str; 2] = ["a-b", "a_b"];

/// Each with its arity and its first bit.
pub(super) const PREDICATES: [(&str, usize, usize); 4] =
    [("p", 1, 0), ("T", 0, 2), ("holds", 0, 3), ("2s", 1, 4)];

/// Each with its objects.
pub(super) const TYPES: [(&str, &[usize]); 5] = [
    ("small", &[0]),
    ("thing", &[0, 1]),
    ("none", &[]),
    ("(either none small)", &[0]),
    ("object", &[0, 1]),
];

const DECLARATIONS: &str = "(:types small - thing none) (:constants a-b - small a_b - thing)
    (:predicates (p ?x - thing) (t) (holds) (2s ?x))";

pub(super) type State = u8;
pub(super) type Belief = u64;

/// A variable is known by the number of those around it.
#[derive(Clone, Copy)]
pub(super) enum Term {
    Object(usize),
    Variable(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Atom(pub(super) usize, pub(super) Term);

/// A condition, an effect or a part of `:init`.
pub(super) enum Node {
    Atom(Atom),
    Equal(Term, Term),
    /// `and`, `or`, `not`, `imply`, `when`, `oneof` or `unknown`.
    List(&'static str, Vec<Node>),
    /// `forall` or `exists`, with the variable and its type.
    Quantified(&'static str, usize, usize, Box<Node>),
}

pub(super) struct Action {
    /// The type of its parameter, if it has one.
    pub(super) parameter: Option<usize>,
    pub(super) precondition: Node,
    pub(super) effect: Node,
}

pub(super) struct Problem {
    pub(super) actions: Vec<Action>,
    pub(super) init: Vec<Node>,
    pub(super) goals: Vec<Node>,
}

/// An action, and its argument if it has one.
pub(super) type Call = (usize, Vec<usize>);

impl Problem {
    pub(super) fn initial_states(&self) -> Belief {
        let mentioned = self.init.iter().fold(0, |all, it| all | it.atoms());
        let is_initial =
            |&state: &State| state & !mentioned == 0 && self.init.iter().all(|it| it.admits(state));
        (0..64).filter(is_initial).map(|state| 1 << state).sum()
    }

    pub(super) fn calls(&self) -> Vec<Call> {
        let instances = |(number, action): (usize, &Action)| match action.parameter {
            None => vec![(number, Vec::new())],
            Some(kind) => TYPES[kind].1.iter().map(|&it| (number, vec![it])).collect(),
        };
        self.actions.iter().enumerate().flat_map(instances).collect()
    }

    /// The number of actions in a shortest plan for `goals`, if there is a plan.
    pub(super) fn shortest(&self, goals: &[&Node]) -> Option<usize> {
        let (mut layer, calls) = (vec![self.initial_states()], self.calls());
        let mut seen: HashSet<_> = layer.iter().copied().collect();
        for length in 0.. {
            if layer.iter().any(|&belief| goals.iter().all(|goal| knows(belief, goal, &[]))) {
                return Some(length);
            }
            let next = layer
                .iter()
                .flat_map(|&it| calls.iter().filter_map(move |call| self.apply(it, call)));
            layer = next.filter(|&it| seen.insert(it)).collect();
            layer.first()?;
        }
        unreachable!()
    }

    /// If the plan fails: the first step that cannot be taken, from 1, or `None` for the goal.
    pub(super) fn check(&self, plan: &[Call]) -> Result<(), Option<usize>> {
        let mut steps = (1..).zip(plan);
        let last = steps.try_fold(self.initial_states(), |it, (step, call)| {
            self.apply(it, call).ok_or(Some(step))
        })?;
        if self.goals.iter().all(|goal| knows(last, goal, &[])) { Ok(()) } else { Err(None) }
    }

    fn apply(&self, belief: Belief, (action, arguments): &Call) -> Option<Belief> {
        let Action { precondition, effect, .. } = &self.actions[*action];
        let successors = states(belief).flat_map(|state| {
            effect
                .outcomes(state, arguments)
                .into_iter()
                .map(move |(add, delete)| state & !delete | add)
        });
        knows(belief, precondition, arguments).then(|| successors.fold(0, |all, it| all | 1 << it))
    }
}

fn states(belief: Belief) -> impl Iterator<Item = State> {
    (0..64).filter(move |state| belief >> state & 1 == 1)
}

fn knows(belief: Belief, condition: &Node, values: &[usize]) -> bool {
    states(belief).all(|state| condition.holds(state, values))
}

impl Term {
    fn value(self, values: &[usize]) -> usize {
        match self {
            Self::Object(object) => object,
            Self::Variable(variable) => values[variable],
        }
    }
}

impl Atom {
    fn bit(self, values: &[usize]) -> State {
        let (_, arity, first) = PREDICATES[self.0];
        1 << (first + arity * self.1.value(values))
    }
}

impl Node {
    fn holds(&self, state: State, values: &[usize]) -> bool {
        let holds = |part: &Self| part.holds(state, values);
        match self {
            Self::Atom(atom) => state & atom.bit(values) != 0,
            Self::Equal(left, right) => left.value(values) == right.value(values),
            Self::List("and", parts) => parts.iter().all(holds),
            Self::List("or", parts) => parts.iter().any(holds),
            Self::List("not", parts) => !holds(&parts[0]),
            Self::List(_, parts) => !holds(&parts[0]) || holds(&parts[1]),
            Self::Quantified(word, _, kind, body) => {
                let mut cases =
                    TYPES[*kind].1.iter().map(|&it| body.holds(state, &[values, &[it]].concat()));
                if *word == "forall" { cases.all(|it| it) } else { cases.any(|it| it) }
            }
        }
    }

    /// What the effect may add and delete.
    fn outcomes(&self, state: State, values: &[usize]) -> Vec<(State, State)> {
        let outcomes = |part: &Self| part.outcomes(state, values);
        let both = |left: Vec<(State, State)>, right: Vec<(State, State)>| {
            left.iter().flat_map(|a| right.iter().map(|b| (a.0 | b.0, a.1 | b.1))).collect()
        };
        match self {
            Self::Atom(atom) => vec![(atom.bit(values), 0)],
            Self::List("not", parts) => vec![(0, outcomes(&parts[0])[0].0)],
            Self::List("and", parts) => parts.iter().map(outcomes).fold(vec![(0, 0)], both),
            Self::List("oneof", parts) => parts.iter().flat_map(outcomes).collect(),
            Self::List("when", parts) if parts[0].holds(state, values) => outcomes(&parts[1]),
            Self::Quantified(_, _, kind, body) => {
                let cases = TYPES[*kind]
                    .1
                    .iter()
                    .map(|&it| body.outcomes(state, &[values, &[it]].concat()));
                cases.fold(vec![(0, 0)], both)
            }
            _ => vec![(0, 0)],
        }
    }

    /// Whether a part of `:init` allows a state.
    fn admits(&self, state: State) -> bool {
        match self {
            Self::List("unknown", _) => true,
            Self::List("oneof", options) => options.iter().any(|picked| {
                let literals = options.iter().flat_map(|it| {
                    if let Self::List("and", all) = it {
                        &all[..]
                    } else {
                        std::slice::from_ref(it)
                    }
                });
                let mut others = literals.filter(|it| it.atoms() & picked.atoms() == 0);
                picked.holds(state, &[]) && others.all(|it| !it.holds(state, &[]))
            }),
            condition => condition.holds(state, &[]),
        }
    }

    /// Those of a part of `:init`, which has no variable.
    fn atoms(&self) -> State {
        match self {
            Self::Atom(atom) => atom.bit(&[]),
            Self::List(_, parts) => parts.iter().fold(0, |all, it| all | it.atoms()),
            Self::Equal(..) | Self::Quantified(..) => 0,
        }
    }
}

pub(super) fn spell((action, arguments): &Call) -> String {
    format!(
        "(do-{action}{})",
        arguments.iter().map(|&it| format!(" {}", OBJECTS[it])).collect::<String>()
    )
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Object(object) => f.write_str(OBJECTS[*object]),
            Self::Variable(variable) => write!(f, "?{variable}"),
        }
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(Atom(predicate, term)) => match PREDICATES[*predicate] {
                (name, 0, _) => write!(f, "({name})"),
                (name, ..) => write!(f, "({name} {term})"),
            },
            Self::Equal(left, right) => write!(f, "(= {left} {right})"),
            Self::List(word, parts) => write!(f, "({word}{})", list(parts, " ")),
            Self::Quantified(word, variable, kind, body) => {
                write!(f, "({word} (?{variable} -{}) {body})", TYPES[*kind].0)
            }
        }
    }
}

/// The domain and the problem in one text. Each goal has a line of its own, and they are the last.
impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "(define (domain d) {DECLARATIONS}")?;
        for (number, Action { parameter, precondition, effect }) in self.actions.iter().enumerate()
        {
            let parameter = parameter.map_or(String::new(), |it| format!("?0 - {}", TYPES[it].0));
            writeln!(f, "(:action do-{number} :parameters ({parameter})")?;
            writeln!(f, "  :precondition {precondition} :effect {effect})")?;
        }
        write!(
            f,
            ")\n(define (problem p) (:init{})\n(:goal (and{})))",
            list(&self.init, " "),
            list(&self.goals, "\n")
        )
    }
}

fn list(nodes: &[Node], gap: &str) -> String {
    nodes.iter().map(|it| format!("{gap}{it}")).collect()
}
