//! Ground epistemic programs as plain data, and their text.

use std::fmt::{self, Debug, Display, Formatter};

/// An atom under no, one or two default negations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct Objective {
    pub(crate) nots: u8,
    pub(crate) atom: u8,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Subjective {
    pub(crate) nots: u8,
    /// `&m` rather than `&k`.
    pub(crate) possible: bool,
    pub(crate) inner: Objective,
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Objective(Objective),
    Subjective(Subjective),
    /// `#sum { weight, position : literal; ... } relation bound`
    Sum(Vec<(i32, Objective)>, &'static str, i32),
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) choice: bool,
    pub(crate) head: Vec<u8>,
    pub(crate) body: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub(crate) struct Cost {
    pub(crate) body: Vec<Literal>,
    pub(crate) weight: i64,
    pub(crate) priority: usize,
}

/// Costs use the priorities below this.
pub(crate) const PRIORITIES: usize = 2;

#[derive(Clone)]
pub(crate) struct Program {
    pub(crate) atoms: u8,
    pub(crate) rules: Vec<Rule>,
    pub(crate) costs: Vec<Cost>,
}

pub(crate) fn name(atom: u8) -> char {
    (b'a' + atom) as char
}

fn join<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

impl Display for Objective {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", "not ".repeat(self.nots.into()), name(self.atom))
    }
}

impl Display for Subjective {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operator = if self.possible { 'm' } else { 'k' };
        write!(f, "{}&{operator}{{{}}}", "not ".repeat(self.nots.into()), self.inner)
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Objective(literal) => write!(f, "{literal}"),
            Self::Subjective(literal) => write!(f, "{literal}"),
            Self::Sum(elements, relation, bound) => {
                let elements =
                    elements.iter().enumerate().map(|(i, (w, l))| format!("{w},{i}: {l}"));
                write!(f, "#sum{{{}}} {relation} {bound}", join(elements))
            }
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for rule in &self.rules {
            let head = join(rule.head.iter().copied().map(name));
            let head = if rule.choice { format!("{{{head}}}") } else { head };
            let body = if rule.body.is_empty() { "#true".into() } else { join(&rule.body) };
            write!(f, "{head} :- {body}. ")?;
        }
        for (i, cost) in self.costs.iter().enumerate() {
            write!(f, ":~ {}. [{}@{},{i}] ", join(&cost.body), cost.weight, cost.priority)?;
        }
        // Every priority is in use, so that the cost vectors have a fixed length.
        let mut priorities = (0..PRIORITIES).filter(|_| !self.costs.is_empty());
        priorities.try_for_each(|priority| write!(f, ":~ #true. [1@{priority}] "))
    }
}

impl Debug for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
