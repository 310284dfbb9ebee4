//! World views straight from their definitions, by trying every guess and every interpretation.

use std::collections::BTreeSet;

use crate::Semantics;

use super::syntax::{Literal, Objective, PRIORITIES, Program, Rule, Subjective};

/// A set of atoms, a bit each.
pub(crate) type Atoms = u32;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct WorldView {
    pub(crate) costs: Vec<i64>,
    /// In ascending order.
    pub(crate) answer_sets: Vec<Atoms>,
}

pub(crate) fn world_views(program: &Program, semantics: Semantics) -> BTreeSet<WorldView> {
    let bodies =
        program.rules.iter().map(|it| &it.body).chain(program.costs.iter().map(|it| &it.body));
    let topics = bodies.flatten().filter_map(|literal| match literal {
        Literal::Subjective(literal) => Some(as_knowledge(literal).1),
        _ => None,
    });
    let topics: BTreeSet<_> = topics.collect();
    let topics: Vec<_> = topics.into_iter().collect();

    let mut found = Vec::new();
    for known in 0..1 << topics.len() {
        let reduct = Reduct { program, topics: &topics, known, semantics };
        let answer_sets: Vec<_> =
            (0..1 << program.atoms).filter(|&i| reduct.is_answer_set(i)).collect();
        let is_exact = |&topic: &Objective| {
            reduct.knows(topic) == answer_sets.iter().all(|&i| holds(topic, i, i))
        };
        let is_view = !answer_sets.is_empty() && topics.iter().all(is_exact);
        if is_view && (semantics != Semantics::Faeel || reduct.is_founded(&answer_sets)) {
            let worst = answer_sets.iter().map(|&it| reduct.costs(it)).max().unwrap();
            found.push((known, WorldView { costs: worst, answer_sets }));
        }
    }
    let is_minimal =
        |known: u32| !found.iter().any(|&(other, _)| other != known && other & !known == 0);
    let kept = found.iter().filter(|(known, _)| semantics != Semantics::S16 || is_minimal(*known));
    kept.map(|(_, view)| view.clone()).collect()
}

/// The negations outside and the literal inside, with `M l` read as `not K not l`.
fn as_knowledge(literal: &Subjective) -> (u8, Objective) {
    let add = |nots: u8| match nots + u8::from(literal.possible) {
        3 => 1,
        nots => nots,
    };
    (add(literal.nots), Objective { nots: add(literal.inner.nots), ..literal.inner })
}

/// Truth in the logic of here and there: only an atom without negation is read in `here`.
fn holds(literal: Objective, here: Atoms, there: Atoms) -> bool {
    let atoms = [here, !there, there][usize::from(literal.nots)];
    atoms >> literal.atom & 1 == 1
}

fn subsets(set: Atoms) -> impl Iterator<Item = Atoms> {
    std::iter::successors(Some(set), move |&subset| {
        (subset.wrapping_sub(1) & set != set).then(|| (subset - 1) & set)
    })
}

/// The program under one guess.
struct Reduct<'a> {
    program: &'a Program,
    topics: &'a [Objective],
    known: u32,
    semantics: Semantics,
}

impl Reduct<'_> {
    fn knows(&self, topic: Objective) -> bool {
        self.known >> self.topics.binary_search(&topic).unwrap() & 1 == 1
    }

    /// The knowledge of the atoms in `withheld` gives no support.
    fn subjective(&self, literal: &Subjective, here: Atoms, there: Atoms, withheld: Atoms) -> bool {
        let (nots, topic) = as_knowledge(literal);
        let conjoin = match self.semantics {
            Semantics::K15 | Semantics::S16 => true,
            Semantics::G11 => nots != 1,
            _ => false,
        };
        let value = |here| self.knows(topic) && (!conjoin || holds(topic, here, there));
        match nots {
            0 => value(here) && !(topic.nots == 0 && withheld >> topic.atom & 1 == 1),
            1 => !value(there),
            _ => value(there),
        }
    }

    fn body(&self, body: &[Literal], here: Atoms, there: Atoms, withheld: Atoms) -> bool {
        body.iter().all(|literal| match literal {
            Literal::Objective(literal) => holds(*literal, here, there),
            Literal::Subjective(literal) => self.subjective(literal, here, there, withheld),
            Literal::Sum(elements, relation, bound) => [here, there].into_iter().all(|here| {
                let sum: i32 =
                    elements.iter().filter(|e| holds(e.1, here, there)).map(|e| e.0).sum();
                match *relation {
                    ">=" => sum >= *bound,
                    "<=" => sum <= *bound,
                    "=" => sum == *bound,
                    _ => sum != *bound,
                }
            }),
        })
    }

    /// Whether no rule supports `removed` from outside.
    fn is_unfounded(&self, removed: Atoms, there: Atoms, withheld: Atoms) -> bool {
        let here = there & !removed;
        !self.program.rules.iter().any(|rule| {
            let head = head(rule);
            head & removed != 0
                && (rule.choice || head & here == 0)
                && self.body(&rule.body, here, there, withheld)
        })
    }

    fn is_answer_set(&self, there: Atoms) -> bool {
        let satisfied = |rule: &Rule| {
            rule.choice || head(rule) & there != 0 || !self.body(&rule.body, there, there, 0)
        };
        self.program.rules.iter().all(satisfied)
            && subsets(there).all(|x| x == 0 || !self.is_unfounded(x, there, 0))
    }

    /// Shrinks a set to the union of the greatest unfounded set.
    fn is_founded(&self, answer_sets: &[Atoms]) -> bool {
        let mut union = Atoms::MAX;
        loop {
            let pairs = answer_sets.iter().flat_map(|&i| subsets(i & union).map(move |x| (x, i)));
            let smaller =
                pairs.filter(|&(x, i)| self.is_unfounded(x, i, union)).fold(0, |y, (x, _)| y | x);
            if smaller == union {
                return union == 0;
            }
            union = smaller;
        }
    }

    fn costs(&self, answer_set: Atoms) -> Vec<i64> {
        let is_due = |body| self.body(body, answer_set, answer_set, 0);
        let at = |priority| {
            let due = self
                .program
                .costs
                .iter()
                .filter(|cost| cost.priority == priority && is_due(&cost.body));
            1 + due.map(|cost| cost.weight).sum::<i64>()
        };
        (0..PRIORITIES).rev().filter(|_| !self.program.costs.is_empty()).map(at).collect()
    }
}

fn head(rule: &Rule) -> Atoms {
    rule.head.iter().fold(0, |atoms, atom| atoms | 1 << atom)
}
