//! Answer sets by the definition, with no grounder: each variable takes every value there is, and
//! each set of atoms is tried.
//!
//! A formula is read in a pair of sets, *here* inside *there*. `there` is an answer set if it
//! satisfies the program with itself, and with no proper subset. An aggregate or an implication
//! has to hold both here and there, which is Ferraris's definition.

use std::collections::BTreeSet;

use super::syntax::{Aggregate, Element, Head, Item, Literal, Program, Relation, Rule};
use super::syntax::{Term, Variable};
use crate::check::sorted;

/// All atoms that a generated head can have. A set of them has a bit for each.
const ATOMS: [(&str, &[i32]); 10] = [
    ("a", &[]),
    ("-a", &[]),
    ("b", &[]),
    ("c", &[]),
    ("p", &[1]),
    ("p", &[2]),
    ("r", &[1, 1]),
    ("r", &[1, 2]),
    ("r", &[2, 1]),
    ("r", &[2, 2]),
];

const INFIMUM: i32 = i32::MIN;
const SUPREMUM: i32 = i32::MAX;

pub(super) fn answer_sets(program: &Program) -> String {
    let satisfies = |here, there| {
        let world = World { here, there, values: [0; 4] };
        program.0.iter().all(|rule| world.instances(&rule.globals).iter().all(|it| it.obeys(rule)))
    };
    let subsets =
        |set: u32| std::iter::successors(Some(set), move |it| Some(it.checked_sub(1)? & set));
    let is_consistent = |set: &u32| set & 0b11 != 0b11;
    let stable = subsets(in_heads(program)).filter(is_consistent).filter(|&there| {
        satisfies(there, there) && !subsets(there).skip(1).any(|here| satisfies(here, there))
    });
    sorted(stable.map(|set| {
        let members = ATOMS.iter().zip(0..).filter(|it| set >> it.1 & 1 == 1);
        format!("{{{}}}", sorted(members.map(|(atom, _)| spell(atom))))
    }))
}

/// The atoms whose predicates are in some head. No other can be in an answer set.
fn in_heads(program: &Program) -> u32 {
    let elements = program.0.iter().flat_map(|rule| match &rule.head {
        Head::Disjunction(elements) | Head::Aggregate(Aggregate { elements, .. }) => elements,
    });
    elements.fold(0, |set, element| match &element.literal {
        Some(Literal::Atom(0, name, _)) => set | select(|atom, _| atom == *name),
        _ => set,
    })
}

fn select(test: impl Fn(&str, &[i32]) -> bool) -> u32 {
    ATOMS.iter().zip(0..).filter(|(atom, _)| test(atom.0, atom.1)).map(|it| 1 << it.1).sum()
}

fn spell((name, arguments): &(&str, &[i32])) -> String {
    let arguments: Vec<_> = arguments.iter().map(i32::to_string).collect();
    if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.join(",")) }
}

#[derive(Clone, Copy)]
struct World {
    here: u32,
    there: u32,
    values: [i32; 4],
}

impl World {
    /// The world for each way to give values to some variables.
    fn instances(self, variables: &[Variable]) -> Vec<Self> {
        let Some((&first, rest)) = variables.split_first() else { return vec![self] };
        let values: Vec<_> = match first {
            Variable::N => (-12..=12).chain([INFIMUM, SUPREMUM]).collect(),
            _ => (0..=3).collect(),
        };
        let with = |value| {
            let mut world = self;
            world.values[first as usize] = value;
            world.instances(rest)
        };
        values.into_iter().flat_map(with).collect()
    }

    fn there(self) -> Self {
        Self { here: self.there, ..self }
    }

    fn here_and_there(self, test: impl Fn(Self) -> bool) -> bool {
        test(self) && (self.here == self.there || test(self.there()))
    }

    fn negated(self, negations: usize, test: impl Fn(Self) -> bool) -> bool {
        if negations == 0 { test(self) } else { test(self.there()) == (negations == 2) }
    }

    /// That the rule holds there is known, since `there` is tried with itself first.
    fn obeys(self, rule: &Rule) -> bool {
        !rule.body.iter().all(|item| self.item(item)) || self.head(&rule.head)
    }

    fn head(self, head: &Head) -> bool {
        match head {
            Head::Disjunction(elements) => elements.iter().any(|element| {
                let is_met = |it: &Self| it.there().all(&element.condition) && it.implies(element);
                self.instances(&element.locals).iter().any(is_met)
            }),
            Head::Aggregate(aggregate) => {
                let is_chosen = |element: &Element| {
                    let is_open = |it: &&Self| it.there().all(&element.literal);
                    self.instances(&element.locals)
                        .iter()
                        .filter(is_open)
                        .all(|it| it.implies(element))
                };
                aggregate.elements.iter().all(is_chosen) && self.there().aggregate(aggregate)
            }
        }
    }

    fn item(self, item: &Item) -> bool {
        match item {
            Item::Literal(literal) => self.literal(literal),
            Item::Conditional(it) => {
                self.instances(&it.locals).iter().all(|world| world.implies(it))
            }
            Item::Aggregate(negations, aggregate) => {
                self.negated(*negations, |world| world.here_and_there(|it| it.aggregate(aggregate)))
            }
        }
    }

    fn implies(self, element: &Element) -> bool {
        self.here_and_there(|it| !it.all(&element.condition) || it.all(&element.literal))
    }

    fn aggregate(self, aggregate: &Aggregate) -> bool {
        let mut tuples = BTreeSet::<Vec<i32>>::new();
        for element in &aggregate.elements {
            for world in self.instances(&element.locals) {
                if world.all(element.literal.iter().chain(&element.condition)) {
                    tuples.insert(element.tuple.iter().map(|&term| world.value(term)).collect());
                }
            }
        }
        let weights = tuples.iter().map(|tuple| tuple[0]);
        let value = match aggregate.function {
            "#count" => tuples.len() as i32,
            "#sum" => weights.sum(),
            "#sum+" => weights.filter(|&weight| weight > 0).sum(),
            "#min" => weights.min().unwrap_or(SUPREMUM),
            _ => weights.max().unwrap_or(INFIMUM),
        };
        aggregate.left.is_none_or(|(term, relation)| compare(self.value(term), relation, value))
            && compare(value, aggregate.right.0, self.value(aggregate.right.1))
    }

    fn all<'a>(self, literals: impl IntoIterator<Item = &'a Literal>) -> bool {
        literals.into_iter().all(|literal| self.literal(literal))
    }

    fn literal(self, literal: &Literal) -> bool {
        match literal {
            Literal::Atom(negations, name, terms) => {
                let fits = |(term, &value): (&Option<Term>, &i32)| {
                    term.is_none_or(|term| self.value(term) == value)
                };
                let atoms =
                    select(|atom, values| atom == *name && terms.iter().zip(values).all(fits));
                self.negated(*negations, |world| world.here & atoms != 0)
            }
            Literal::Chain(first, links) => {
                let mut left = self.value(*first);
                links.iter().all(|&(relation, term)| {
                    compare(std::mem::replace(&mut left, self.value(term)), relation, left)
                })
            }
            Literal::Interval(variable) => (1..=2).contains(&self.values[*variable as usize]),
        }
    }

    fn value(self, term: Term) -> i32 {
        match term {
            Term::Number(number) => number,
            Term::Variable(variable) => self.values[variable as usize],
            Term::Linear(factor, variable, offset) => {
                factor * self.values[variable as usize] + offset
            }
        }
    }
}

fn compare(left: i32, relation: Relation, right: i32) -> bool {
    match relation {
        "<" => left < right,
        "<=" => left <= right,
        "=" => left == right,
        "!=" => left != right,
        ">=" => left >= right,
        _ => left > right,
    }
}
