//! ASP(Q) by brute force, on ground programs whose sets of atoms are bit masks.

use std::fmt::{self, Display};

pub(super) type Atoms = u32;

/// An atom, and whether it stands without `not`.
pub(super) type Literal = (u32, bool);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Exists,
    Forall,
    Constraint,
    Global,
}

pub(super) struct Block {
    pub(super) kind: Kind,
    /// The atoms that it may derive.
    pub(super) atoms: Atoms,
    pub(super) rules: Vec<Rule>,
    pub(super) weak: Vec<Weak>,
}

pub(super) struct Rule {
    pub(super) is_choice: bool,
    pub(super) head: Vec<u32>,
    pub(super) body: Vec<Literal>,
    /// If the body is a sum: its bound, and the weight of each literal.
    pub(super) sum: Option<(i64, Vec<i64>)>,
}

pub(super) struct Weak {
    pub(super) body: Vec<Literal>,
    /// The weight, the priority, which is 0 or 1, and a term.
    pub(super) tuple: (i64, usize, u32),
}

/// The verdict, and the optimal quantified answer sets with their costs.
pub(super) fn solve(blocks: &[Block]) -> (bool, Vec<(String, Vec<i64>)>) {
    let (ranking, blocks) = match blocks {
        [rest @ .., last] if last.kind == Kind::Global => (&last.weak[..], rest),
        _ => (&[][..], blocks),
    };
    let mut answers = if blocks[0].kind == Kind::Exists { blocks[0].moves(0) } else { Vec::new() };
    answers.retain(|&answer| is_coherent(&blocks[1..], answer));
    let spell = |answer: Atoms| {
        let atoms: Vec<_> = (0..32).filter(|&it| has(answer, it)).map(name).collect();
        (atoms.join(" "), costs(ranking, answer).to_vec())
    };
    let mut answers: Vec<_> = cheapest(ranking, answers).into_iter().map(spell).collect();
    answers.sort();
    (is_coherent(blocks, 0), answers)
}

fn is_coherent(blocks: &[Block], fixed: Atoms) -> bool {
    let Some((block, rest)) = blocks.split_first() else { return true };
    let mut moves = block.moves(fixed).into_iter();
    match block.kind {
        Kind::Forall => moves.all(|it| is_coherent(rest, it)),
        _ => moves.any(|it| is_coherent(rest, it)),
    }
}

impl Block {
    /// Its optimal answer sets, given the atoms of earlier blocks.
    fn moves(&self, fixed: Atoms) -> Vec<Atoms> {
        let is_stable = |&own: &Atoms| {
            let is_model = |part| self.rules.iter().all(|it| it.holds(fixed | part, fixed | own));
            subsets(own).all(|part| is_model(part) == (part == own))
        };
        cheapest(&self.weak, subsets(self.atoms).filter(is_stable).map(|own| fixed | own).collect())
    }
}

impl Rule {
    /// Whether `here` satisfies the reduct by `there`.
    fn holds(&self, here: Atoms, there: Atoms) -> bool {
        let is_true = |&(atom, sign): &Literal| has(if sign { here } else { there }, atom) == sign;
        let applies = match &self.sum {
            None => self.body.iter().all(is_true),
            Some((bound, weights)) => {
                let terms = self.body.iter().zip(weights).filter(|term| is_true(term.0));
                terms.map(|term| term.1).sum::<i64>() >= *bound
            }
        };
        let mut head = self.head.iter();
        match self.is_choice {
            true => !applies || head.all(|&it| has(here, it) == has(there, it)),
            false => !applies || head.any(|&it| has(here, it)),
        }
    }
}

fn cheapest(weak: &[Weak], mut all: Vec<Atoms>) -> Vec<Atoms> {
    let least = all.iter().map(|&it| costs(weak, it)).min();
    all.retain(|&it| Some(costs(weak, it)) == least);
    all
}

fn costs(weak: &[Weak], atoms: Atoms) -> [i64; 2] {
    let due = weak.iter().filter(|it| it.body.iter().all(|&(atom, sign)| has(atoms, atom) == sign));
    let tuples: std::collections::BTreeSet<_> = due.map(|it| it.tuple).collect();
    [1, 0].map(|priority| tuples.iter().filter(|it| it.1 == priority).map(|it| it.0).sum())
}

fn subsets(atoms: Atoms) -> impl Iterator<Item = Atoms> {
    std::iter::successors(Some(atoms), move |&it| it.checked_sub(1).map(|less| less & atoms))
}

fn has(atoms: Atoms, atom: u32) -> bool {
    atoms >> atom & 1 == 1
}

fn name(atom: u32) -> String {
    format!("p{atom:02}")
}

fn spell(&(atom, sign): &Literal) -> String {
    format!("{}{}", if sign { "" } else { "not " }, name(atom))
}

fn conjunction(body: &[Literal]) -> String {
    body.iter().map(spell).chain(["#true".to_owned()]).collect::<Vec<_>>().join(", ")
}

impl Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "%@{}", ["exists", "forall", "constraint", "global"][self.kind as usize])?;
        for Rule { is_choice, head, body, sum } in &self.rules {
            let head = head.iter().map(|&it| name(it)).collect::<Vec<_>>().join("; ");
            let head = if *is_choice { format!("{{ {head} }}") } else { head };
            let body = sum.as_ref().map_or(conjunction(body), |(bound, weights)| {
                let terms = body.iter().zip(weights).enumerate();
                let terms = terms.map(|(i, (it, weight))| format!("{weight},{i} : {}", spell(it)));
                format!("#sum{{ {} }} >= {bound}", terms.collect::<Vec<_>>().join("; "))
            });
            writeln!(f, "{head} :- {body}.")?;
        }
        self.weak.iter().try_for_each(|Weak { body, tuple: (weight, priority, term) }| {
            writeln!(f, ":~ {}. [{weight}@{priority},{term}]", conjunction(body))
        })
    }
}
