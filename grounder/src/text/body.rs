//! What each atom of an instance stands for, and bodies in those terms.

use std::cell::Cell;

use super::{attach, implication, join};
use crate::flat::{Kind, PredicateId};
use crate::graph::Groups;
use crate::ground::{Atom, Lit, Modality, Subjective};
use crate::instantiate::{Contents, Element, Formula, Instance, TRUE};
use crate::symbol::{Symbol, Symbols};
use crate::syntax::tree::{Function, Sign};

#[derive(Clone, Copy)]
enum Meaning<'a> {
    /// It stands for the bodies of its rules: a projection, the body of a disjunction, an atom that
    /// was never derived, or one that became a fact.
    Rules,
    Named(PredicateId, &'a [Symbol]),
    Negation(Atom),
    /// The first form in which it was written.
    Knowledge(usize),
    Test {
        collector: usize,
        set: usize,
        bounds: &'a [Symbol],
    },
}

/// The ways for something to hold. Each is a conjunction of literals over atoms with a spelling.
type Ways = Vec<Vec<(Sign, Atom)>>;

pub(super) struct Speller<'a> {
    instance: &'a Instance,
    pub(super) contents: Vec<Contents<'a>>,
    meanings: Vec<Meaning<'a>>,
    /// For each atom that stands for its rules, their bodies.
    bodies: Groups<&'a [Lit]>,
    /// For each subjective atom, whether it has been written.
    pub(super) written: Vec<Cell<bool>>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let Instance { collections, draft, .. } = instance;
        let contents: Vec<_> = collections.iter().map(|it| it.contents()).collect();
        let meanings = meanings(instance, &contents);
        let bodies = draft.rules.iter().filter_map(|rule| match rule.head {
            [head] if !rule.choice && matches!(meanings[head.index()], Meaning::Rules) => {
                Some((head.index(), rule.body))
            }
            _ => None,
        });
        let bodies = Groups::new(meanings.len(), bodies);
        let written = vec![Cell::new(false); draft.subjective.len()];
        Self { instance, contents, meanings, bodies, written }
    }

    /// The predicate and arguments of an atom of the program that is no fact.
    fn named(&self, atom: Atom) -> Option<(PredicateId, &'a [Symbol])> {
        if let Meaning::Named(id, arguments) = self.meanings[atom.index()] {
            Some((id, arguments))
        } else {
            None
        }
    }

    pub(super) fn name(&self, atom: Atom) -> Option<String> {
        self.named(atom).map(|(id, arguments)| self.atom(id, [arguments]))
    }

    /// The conjunction of some atoms with one name, for a head. Facts are left out.
    pub(super) fn pool(&self, atoms: &[Atom]) -> String {
        let named: Vec<_> = atoms.iter().filter_map(|&atom| self.named(atom)).collect();
        named
            .first()
            .map_or("#true".into(), |first| self.atom(first.0, named.iter().map(|it| it.1)))
    }

    /// An atom, with a pool if there are several lists of arguments.
    pub(super) fn atom<'b>(
        &self,
        predicate: PredicateId,
        lists: impl IntoIterator<Item = &'b [Symbol]>,
    ) -> String {
        let (signature, symbols) =
            (self.instance.flat.predicates[predicate].signature, &self.instance.symbols);
        let arguments = join(lists.into_iter().map(|list| terms(list, symbols)), ";");
        let (sign, name) =
            (if signature.negative { "-" } else { "" }, symbols.text(signature.name));
        if arguments.is_empty() {
            [sign, name].concat()
        } else {
            [sign, name, "(", &arguments, ")"].concat()
        }
    }

    /// The bodies that together mean the same as a conjunction.
    pub(super) fn bodies(&self, lits: &[Lit]) -> Vec<String> {
        // A body with several projections would have an instance for each combination of atoms.
        let is_many = lits.iter().filter(|&&lit| self.projection(lit).is_some()).count() > 1;
        let factors = lits.iter().map(|&lit| match self.projection(lit).filter(|_| is_many) {
            Some(whole) => vec![vec![whole]],
            None => self.all(&[lit]),
        });
        product(factors).iter().map(|way| self.way(way)).collect()
    }

    pub(super) fn conditions(&self, formula: &Formula<'_>) -> Vec<String> {
        formula.iter().flat_map(|lits| self.all(lits)).map(|way| self.way(&way)).collect()
    }

    /// The sign and the atom of a literal that says that one of several named atoms holds.
    fn projection(&self, lit: Lit) -> Option<(Sign, Atom)> {
        let (sign, atom) = match self.meanings[lit.atom().index()] {
            Meaning::Negation(atom) if !lit.is_positive() => (Sign::NotNot, atom),
            _ => lit.is_positive().then_some((Sign::Positive, lit.atom()))?,
        };
        let bodies = &self.bodies[atom.index()];
        let is_named = |body: &&[Lit]| matches!(body, [it] if it.is_positive() && self.named(it.atom()).is_some());
        (bodies.len() > 1 && bodies.iter().all(is_named)).then_some((sign, atom))
    }

    /// The conditions of a formula, each with `more` literals, read in the answer set itself.
    pub(super) fn assumptions(&self, formula: &Formula<'_>, more: &[Lit]) -> Vec<String> {
        let assume = |mut way: Vec<(Sign, Atom)>| {
            way.iter_mut().for_each(|(sign, _)| *sign = sign.negated().negated());
            self.way(&way)
        };
        formula.iter().flat_map(|lits| self.all(&[lits, more].concat())).map(assume).collect()
    }

    fn all(&self, lits: &[Lit]) -> Ways {
        product(lits.iter().map(|lit| {
            self.ways(if lit.is_positive() { Sign::Positive } else { Sign::Not }, lit.atom())
        }))
    }

    fn ways(&self, sign: Sign, atom: Atom) -> Ways {
        let bodies = &self.bodies[atom.index()];
        match (self.meanings[atom.index()], sign) {
            (Meaning::Negation(atom), _) => self.ways(Sign::NotNot, atom),
            (Meaning::Rules, _) if bodies.iter().any(|body| body.is_empty()) => {
                if sign == Sign::Not { Vec::new() } else { vec![Vec::new()] }
            }
            (Meaning::Rules, Sign::Positive) => {
                bodies.iter().flat_map(|body| self.all(body)).collect()
            }
            // Only a projection stands under `not`, and each of its bodies is one atom.
            (Meaning::Rules, Sign::Not) => {
                product(bodies.iter().map(|body| self.ways(sign, body[0].atom())))
            }
            (Meaning::Rules, Sign::NotNot) => {
                bodies.iter().flat_map(|body| self.ways(sign, body[0].atom())).collect()
            }
            _ => vec![vec![(sign, atom)]],
        }
    }

    fn way(&self, way: &[(Sign, Atom)]) -> String {
        let is_conditional = |&(_, atom): &(Sign, Atom)| match self.meanings[atom.index()] {
            Meaning::Test { collector, .. } => {
                self.instance.flat.collectors[collector].kind == Kind::Conjunction
            }
            _ => false,
        };
        let separator = if way.iter().any(is_conditional) { "; " } else { ", " };
        join(way.iter().map(|&(sign, atom)| self.literal(sign, atom)), separator)
    }

    fn literal(&self, mut sign: Sign, atom: Atom) -> String {
        let text = match self.meanings[atom.index()] {
            Meaning::Knowledge(form) => {
                let subjective = &self.instance.draft.subjective[form];
                if !subjective.holds.is_positive() {
                    sign = if sign == Sign::Not { Sign::Positive } else { Sign::Not };
                }
                self.written[form].set(true);
                braces(subjective, self.instance.symbols.display(subjective.symbol))
            }
            Meaning::Test { collector, set, bounds } => {
                let elements = self.contents[collector].elements(set);
                match self.instance.flat.collectors[collector].kind {
                    Kind::Aggregate(function) => {
                        self.aggregate(collector, function, &elements, bounds)
                    }
                    _ => self.conjunction(&elements),
                }
            }
            Meaning::Rules => {
                let atoms =
                    self.bodies[atom.index()].iter().filter_map(|it| self.name(it[0].atom()));
                format!("1 {{ {} }}", join(atoms, "; "))
            }
            _ => self.name(atom).unwrap_or_default(),
        };
        [sign.spelling(), &text].concat()
    }

    /// Tuples are told apart by number. Nothing but their first term matters.
    fn aggregate(
        &self,
        collector: usize,
        function: Function,
        elements: &[Element<'_>],
        bounds: &[Symbol],
    ) -> String {
        let symbols = &self.instance.symbols;
        let elements = elements.iter().enumerate().flat_map(|(number, element)| {
            let tuple = match function {
                Function::Count => number.to_string(),
                _ => format!("{},{number}", symbols.display(element.first)),
            };
            self.conditions(&element.condition)
                .into_iter()
                .map(move |condition| attach(&tuple, " : ", &condition))
        });
        let mut text = format!("{} {{ {} }}", function.spelling(), join(elements, "; "));
        let guards =
            self.instance.flat.collectors[collector].test.iter().flat_map(|test| &test.guards);
        for (place, (relation, &bound)) in guards.zip(bounds).enumerate() {
            text = if place + 1 < bounds.len() {
                format!("{} {} {text}", symbols.display(bound), relation.converse().spelling())
            } else {
                format!("{text} {} {}", relation.spelling(), symbols.display(bound))
            };
        }
        text
    }

    fn conjunction(&self, elements: &[Element<'_>]) -> String {
        let mut items = Vec::new();
        for element in elements {
            let ways: Ways = element.consequence.iter().flat_map(|lits| self.all(lits)).collect();
            let conditions = self.conditions(&element.condition);
            let literal = match &ways[..] {
                _ if ways.iter().any(Vec::is_empty) => continue,
                [] => "#false".to_owned(),
                [way] if way.len() == 1 => self.way(way),
                // There is no syntax for a disjunction before the `:`.
                _ => {
                    let consequences: Vec<_> = ways.iter().map(|way| self.way(way)).collect();
                    items.push(implication(&conditions, &consequences));
                    continue;
                }
            };
            items.extend(conditions.iter().map(|condition| attach(&literal, " : ", condition)));
        }
        if items.is_empty() { "#true".to_owned() } else { join(items, "; ") }
    }
}

fn meanings<'a>(instance: &'a Instance, contents: &[Contents<'a>]) -> Vec<Meaning<'a>> {
    let Instance { flat, relations, draft, .. } = instance;
    let mut meanings = vec![Meaning::Rules; draft.rules.atom_count()];
    for (id, _) in flat.predicates.iter().filter(|it| !it.1.is_helper) {
        for (arguments, lit) in relations[id.index()].iter().filter(|it| it.1 != TRUE) {
            meanings[lit.atom().index()] = Meaning::Named(id, arguments);
        }
    }
    for &(atom, negation) in &draft.negations {
        meanings[negation.index()] = Meaning::Negation(atom);
    }
    for (form, subjective) in draft.subjective.iter().enumerate().rev() {
        meanings[subjective.holds.atom().index()] = Meaning::Knowledge(form);
    }
    for (collector, contents) in contents.iter().enumerate() {
        for set in 0..contents.set_count() {
            contents.requests(set).for_each(|(atom, bounds)| {
                meanings[atom.index()] = Meaning::Test { collector, set, bounds }
            });
        }
    }
    meanings
}

/// The ways for all of some things to hold.
fn product(factors: impl Iterator<Item = Ways>) -> Ways {
    factors.fold(vec![Vec::new()], |mut all, factor| {
        if let [only] = &factor[..] {
            all.iter_mut().for_each(|way| way.extend(only));
            return all;
        }
        all.iter()
            .flat_map(|way| factor.iter().map(move |more| [&way[..], more].concat()))
            .collect()
    })
}

pub(super) fn terms(list: &[Symbol], symbols: &Symbols) -> String {
    join(list.iter().map(|&it| symbols.display(it).to_string()), ",")
}

/// A subjective atom, with `atom` between its braces.
pub(super) fn braces(subjective: &Subjective, atom: impl std::fmt::Display) -> String {
    let operator = if subjective.modality == Modality::Known { 'k' } else { 'm' };
    format!("&{operator}{{ {}{atom} }}", "not ".repeat(subjective.negations.into()))
}
