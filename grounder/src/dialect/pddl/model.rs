//! A planning task, with all its names resolved.

use std::ops::Index;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Name, Names};
use crate::source::Span;

#[derive(Debug)]
pub(super) struct Model {
    pub(super) names: Names,
    /// The names of the domain and the problem.
    pub(super) titles: Vec<Name>,
    pub(super) universe: Universe,
    pub(super) variables: Vec<Variable>,
    pub(super) actions: Vec<Action>,
    pub(super) init: Init,
    pub(super) goals: Vec<Condition>,
    /// The predicates that an action changes or that start uncertain. The others are *static*.
    pub(super) fluents: FxHashSet<Name>,
}

/// The objects and their types.
#[derive(Default, Debug)]
pub(super) struct Universe {
    /// In the order of their declarations.
    pub(super) objects: Vec<Name>,
    /// An object that is declared twice has the types of both.
    pub(super) types: FxHashMap<Name, Vec<Name>>,
    /// Each type with a direct supertype other than `object`.
    pub(super) subtypes: Vec<(Name, Name)>,
    /// All the supertypes of each type, itself included.
    pub(super) supertypes: FxHashMap<Name, FxHashSet<Name>>,
}

/// One type, or the several of an `either`.
pub(super) type Type = Vec<Name>;

/// A parameter or a quantified variable. Each declaration is one of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(super) struct VariableId(pub(super) u32);

#[derive(Debug)]
pub(super) struct Variable {
    /// With its `?`.
    pub(super) word: String,
    /// It is unique in its action, or in the goal.
    pub(super) identifier: String,
    pub(super) range: Type,
}

/// Objects in the place of variables.
pub(super) type Binding = Vec<(VariableId, Name)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) enum Term {
    Object(Name),
    Variable(VariableId),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct Atom {
    pub(super) predicate: Name,
    pub(super) arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(super) struct Condition {
    /// Whether an odd number of `not`s stands before the formula.
    pub(super) is_negated: bool,
    pub(super) formula: Formula,
    /// That of the formula alone.
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Formula {
    Atom(Atom),
    Equal([Term; 2]),
    /// `and` or `or`.
    Junction(Quantity, Vec<Condition>),
    /// `forall` or `exists`.
    Quantified(Quantity, Vec<VariableId>, Box<Condition>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Quantity {
    All,
    Any,
}

/// A formula that is to be true, or to be false. Negations are pushed inwards on the way down.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signed<'a> {
    pub(super) formula: &'a Formula,
    pub(super) is_true: bool,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Action {
    pub(super) name: Name,
    pub(super) parameters: Vec<VariableId>,
    pub(super) precondition: Option<Condition>,
    pub(super) effect: Effect,
    /// That of its name.
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) enum Effect {
    Add(Atom),
    Delete(Atom),
    All(Vec<Effect>),
    When(Condition, Box<Effect>),
    Forall(Vec<VariableId>, Box<Effect>),
    /// There is at least one outcome.
    OneOf(Vec<(Effect, Span)>),
}

/// The initial states. Nothing in here has a variable.
#[derive(Default, Debug)]
pub(super) struct Init {
    pub(super) facts: Vec<Atom>,
    pub(super) unknown: Vec<Atom>,
    /// For each `oneof`, its options.
    pub(super) groups: Vec<Vec<Literals>>,
    /// What must hold besides. Their atoms are all `unknown`.
    pub(super) constraints: Vec<Condition>,
    pub(super) span: Span,
}

/// A conjunction of atoms, each with its truth value.
pub(super) type Literals = Vec<(Atom, bool)>;

/// A line of a plan.
#[derive(Debug)]
pub(super) struct Call {
    /// The position in [`Model::actions`].
    pub(super) action: usize,
    pub(super) arguments: Vec<Name>,
}

impl Model {
    pub(super) fn is_static(&self, atom: &Atom) -> bool {
        !self.fluents.contains(&atom.predicate)
    }

    /// Whether `condition` is a literal that has the same value in all states.
    pub(super) fn is_static_literal(&self, condition: Signed<'_>) -> bool {
        match condition.formula {
            Formula::Atom(atom) => self.is_static(atom),
            formula => matches!(formula, Formula::Equal(_)),
        }
    }

    /// All ways to give objects to `variables`, unless they are more than `most`.
    pub(super) fn bindings(&self, variables: &[VariableId], most: usize) -> Option<Vec<Binding>> {
        let range = |variable: &VariableId| -> Vec<Name> {
            let objects = self.universe.objects.iter().copied();
            objects.filter(|&it| self.universe.is_a(it, &self[*variable].range)).collect()
        };
        let ranges: Vec<_> = variables.iter().map(range).collect();
        let size = ranges.iter().fold(variables.len(), |size, it| size.saturating_mul(it.len()));
        (size <= most).then_some(())?;
        let mut bindings = vec![Binding::new(); usize::from(size > 0 || variables.is_empty())];
        for (&variable, range) in variables.iter().zip(&ranges) {
            let extend = |binding: &Binding, object| [&binding[..], &[(variable, object)]].concat();
            let longer = bindings.iter().flat_map(|it| range.iter().map(move |&to| extend(it, to)));
            bindings = longer.collect();
        }
        Some(bindings)
    }
}

impl Index<VariableId> for Model {
    type Output = Variable;

    fn index(&self, variable: VariableId) -> &Variable {
        &self.variables[variable.0 as usize]
    }
}

impl Universe {
    pub(super) fn is_a(&self, object: Name, range: &Type) -> bool {
        let is_below = |own: &Name, kind: &Name| {
            own == kind || self.supertypes.get(own).is_some_and(|above| above.contains(kind))
        };
        range.contains(&Name::OBJECT)
            || self.types[&object].iter().any(|own| range.iter().any(|kind| is_below(own, kind)))
    }
}

impl Condition {
    /// The demand that this holds.
    pub(super) fn holds(&self) -> Signed<'_> {
        self.is(true)
    }

    pub(super) fn is(&self, value: bool) -> Signed<'_> {
        Signed { formula: &self.formula, is_true: value != self.is_negated, span: self.span }
    }
}

impl<'a> Signed<'a> {
    pub(super) fn negated(self) -> Self {
        Self { is_true: !self.is_true, ..self }
    }

    /// What a junction or a quantifier comes to under its sign.
    pub(super) fn quantity(self) -> Option<Quantity> {
        match self.formula {
            Formula::Junction(quantity, _) | Formula::Quantified(quantity, ..) => {
                let is_all = (*quantity == Quantity::All) == self.is_true;
                Some(if is_all { Quantity::All } else { Quantity::Any })
            }
            Formula::Atom(_) | Formula::Equal(_) => None,
        }
    }

    /// The parts of nested junctions that all come to `quantity`.
    pub(super) fn parts(self, quantity: Quantity) -> Vec<Self> {
        match self.formula {
            Formula::Junction(_, parts)
                if parts.len() == 1 || self.quantity() == Some(quantity) =>
            {
                parts.iter().flat_map(|part| part.is(self.is_true).parts(quantity)).collect()
            }
            _ => vec![self],
        }
    }
}

impl Formula {
    /// Calls `visit` on each atom and each equation.
    pub(super) fn each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::Atom(_) | Self::Equal(_) => visit(self),
            Self::Junction(_, parts) => parts.iter().for_each(|it| it.formula.each_leaf(visit)),
            Self::Quantified(_, _, body) => body.formula.each_leaf(visit),
        }
    }

    /// The variables that no quantifier inside binds, in order.
    pub(super) fn free_variables(&self) -> Vec<VariableId> {
        let mut free: Vec<_> = match self {
            Self::Atom(atom) => variables(&atom.arguments).collect(),
            Self::Equal(terms) => variables(terms).collect(),
            Self::Junction(_, all) => {
                all.iter().flat_map(|it| it.formula.free_variables()).collect()
            }
            Self::Quantified(_, bound, body) => {
                body.formula.free_variables().into_iter().filter(|it| !bound.contains(it)).collect()
            }
        };
        free.sort_unstable();
        free.dedup();
        free
    }
}

pub(super) fn variables(terms: &[Term]) -> impl Iterator<Item = VariableId> {
    terms.iter().filter_map(|&term| if let Term::Variable(it) = term { Some(it) } else { None })
}

impl Effect {
    /// Calls `visit` on each atom that the effect may add.
    pub(super) fn each_addition<'a>(&'a self, visit: &mut impl FnMut(&'a Atom)) {
        match self {
            Self::Add(atom) => visit(atom),
            Self::Delete(_) => {}
            Self::All(parts) => parts.iter().for_each(|it| it.each_addition(visit)),
            Self::When(_, effect) | Self::Forall(_, effect) => effect.each_addition(visit),
            Self::OneOf(outcomes) => outcomes.iter().for_each(|it| it.0.each_addition(visit)),
        }
    }
}
