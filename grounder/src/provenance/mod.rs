//! A second grounding, which knows the statement and the variable values behind each rule.
//!
//! The first grounding keeps none of that, and so pays nothing for it. This one runs the same
//! pipeline on a tree in which each statement has a *marker* in its body: a subjective literal over
//! a helper atom that holds the statement's number and variables. The grounder takes it as unknown,
//! so it reaches every ground rule of the instance, and keeps facts from being simplified away.
//!
//! The `elpis` crate shares this module. It is no part of the public interface.

mod assemble;
mod markers;
mod question;
mod reads;
mod variables;

use crate::Grounding;
use crate::ground::{Atom, Knowledge, Lit, Modality, Program, Round, RuleId, Rules, Subjective};
use crate::grounder::Grounder;
use crate::host::Host;
use crate::instantiate::TRUE;
use crate::source::Span;
use crate::symbol::{Name, Signature, Symbol, Symbols};
use crate::syntax::tree::Facts;
use crate::text::Speller;
pub use question::Question;

/// What to trace.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The statements whose instances get places.
    pub scope: Scope,
    /// The program to trace. It lends its symbols, and tells which steps have led to it.
    pub program: &'a Program,
    /// Whether each pair of `:- p(A,T), p(B,T), A != B.` is a place, or only each `T`.
    pub pairs: bool,
    /// Facts that get no place, from a grounding of the same input in [`Scope::Nothing`].
    pub given: Option<(&'a Provenance, Given)>,
}

/// Which statements are traced.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    /// None. This finds the facts, and what grounding costs.
    Nothing,
    /// Integrity constraints, and the bounds of choices.
    Constraints,
    /// Facts, rules and constraints.
    Everything,
}

/// Which facts are taken as given, from fewest to most.
///
/// A traced fact may be false, so what it used to rule out is grounded too, and that may have no
/// end: `n(X+1) :- n(X), not last(X).`
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Given {
    /// Those that aggregates and conditions read.
    Nested,
    /// Also those under `not`, in disjunctions and in `#external`. No instance is new then.
    Negated,
    /// All.
    All,
}

/// An instance of a statement, by its position in a [`Provenance`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct PlaceId(u32);

/// A ground program, and where its rules come from.
#[derive(Debug)]
pub struct Provenance {
    program: Program,
    statements: Vec<Statement>,
    /// In the order of their statements.
    places: Vec<Place>,
    by_rule: Vec<Option<PlaceId>>,
    /// By atom: its symbol, unless it is a helper.
    names: Vec<Option<Symbol>>,
    /// In [`Scope::Nothing`], the atoms that are facts.
    facts: Facts,
    /// In [`Scope::Everything`], the same.
    given: Vec<Symbol>,
    /// How many external atoms are true or free.
    externals: usize,
    history: Vec<Round>,
}

#[derive(Debug)]
struct Statement {
    /// A fact that the host gave has none.
    span: Option<Span>,
    /// The arguments of its marker, after the number.
    variables: Vec<Name>,
    heads: Vec<Signature>,
    /// The modality, the inner negations and the predicate of each subjective literal.
    subjective: Vec<(Modality, u8, Signature)>,
    /// Whether it is a constraint against two atoms of one predicate.
    is_exclusion: bool,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Instance {
        statement: usize,
        marker: Symbol,
    },
    /// A rule from aspif, or one that makes an external atom true.
    Ground(RuleId),
}

/// What a place has to show for itself.
#[derive(Clone, Debug)]
pub enum Source {
    /// The statement in the program's text.
    Text(Span),
    /// A ground rule, where there is no text.
    Ground(String),
}

impl PlaceId {
    /// The place's position.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Grounder {
    /// The same input for a later grounding, which takes its symbols from this one's result. The
    /// texts are shared.
    #[doc(hidden)]
    pub fn without_symbols(&mut self) -> Self {
        let symbols = std::mem::take(&mut self.symbols);
        let copy = self.clone();
        self.symbols = symbols;
        copy
    }

    /// Grounds the program and traces its rules.
    #[doc(hidden)]
    pub fn trace(mut self, request: Request<'_>, host: Host<'_>) -> Grounding<Provenance> {
        self.facts.is_itemized = request.scope == Scope::Everything;
        let earlier = request.given.map_or(request.program, |(plain, _)| &plain.program);
        self.symbols = earlier.symbols.clone();
        self.run(host, |input, sources, monitor| assemble::trace(input, request, sources, monitor))
    }
}

impl Program {
    /// A program that has no symbols, shows nothing and has no costs.
    #[doc(hidden)]
    pub fn nameless(rules: Rules, knowledge: Vec<Knowledge>) -> Self {
        Self { rules, knowledge, ..Self::default() }
    }
}

impl Provenance {
    /// The program. It has the same answer sets and world views as the untraced one.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// How many places there are.
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// By rule: its place. Rules for helper atoms and for strong negation have none.
    pub fn places_by_rule(&self) -> &[Option<PlaceId>] {
        &self.by_rule
    }

    /// By atom: its symbol, unless it is a helper.
    pub fn names(&self) -> &[Option<Symbol>] {
        &self.names
    }

    /// The atom that displays like this. A fact that is given is the one true atom.
    pub fn find(&self, atom: &str) -> Option<Atom> {
        let symbols = self.symbols();
        let is_it = |&symbol: &Symbol| {
            let name = symbols.as_function(symbol).map_or("", |it| symbols.text(it.0.name));
            atom.trim_start_matches('-').starts_with(name)
                && symbols.display(symbol).to_string() == atom
        };
        let named = self.names.iter().position(|name| name.as_ref().is_some_and(is_it));
        named.map(Atom::from_index).or_else(|| self.given.iter().any(is_it).then(|| TRUE.atom()))
    }

    /// The literal under which the symbol that displays like this is shown, if it ever is.
    pub fn showing(&self, symbol: &str) -> Option<Lit> {
        let always = self.program.always_shown.iter().map(|&it| (it, TRUE));
        let mut all = always.chain(self.program.shown.iter().copied());
        all.find(|it| self.symbols().display(it.0).to_string() == symbol).map(|it| it.1)
    }

    /// Whether the statement with this number has a subjective literal of this form and predicate.
    pub fn writes(&self, statement: usize, atom: &Subjective) -> bool {
        let predicate = self.symbols().as_function(atom.symbol).map(|it| it.0);
        let forms = self.statements.get(statement).map_or(&[][..], |it| &it.subjective);
        predicate.is_some_and(|it| forms.contains(&(atom.modality, atom.negations, it)))
    }

    /// A number that the instances of one statement share. Each ground rule has its own.
    pub fn statement(&self, place: PlaceId) -> usize {
        match self.places[place.index()] {
            Place::Instance { statement, .. } => statement,
            Place::Ground(rule) => self.statements.len() + rule.index(),
        }
    }

    /// If the statement with this number has no variables: the predicates in its head. A program's
    /// data are many such statements.
    pub fn family(&self, statement: usize) -> Option<String> {
        let is_data = |it: &&Statement| it.variables.is_empty() && !it.heads.is_empty();
        let heads = self.statements.get(statement).filter(is_data)?.heads.iter();
        let heads: Vec<_> = heads.map(|&it| self.symbols().spell_signature(it)).collect();
        Some(heads.join("; "))
    }

    /// Whether a session has taken the same steps to this program as to the `other`.
    pub fn has_steps_of(&self, other: &Program) -> bool {
        self.history == other.history
    }

    /// The statement of each place.
    pub fn sources(&self, places: &[PlaceId]) -> Vec<Source> {
        let speller = Speller::new(&self.program, &self.names);
        let source = |place: &PlaceId| match self.places[place.index()] {
            Place::Ground(rule) => Source::Ground(speller.rule(self.program.rules.get(rule))),
            Place::Instance { statement, marker } => match self.statements[statement].span {
                Some(span) => Source::Text(span),
                None => {
                    Source::Ground(format!("{}.", self.symbols().display(self.values(marker)[0])))
                }
            },
        };
        places.iter().map(source).collect()
    }

    /// The global variables of the place's statement and the parameters of its part, with values.
    pub fn bindings(&self, place: PlaceId) -> impl Iterator<Item = (&str, Symbol)> {
        let (names, values) = match self.places[place.index()] {
            Place::Instance { statement, marker } => {
                (&self.statements[statement].variables[..], self.values(marker))
            }
            Place::Ground(_) => (&[][..], &[][..]),
        };
        names.iter().map(|&name| self.symbols().text(name)).zip(values.iter().copied())
    }

    /// The numbers and spans of the statements that have a predicate, `name/arity`, in the head.
    pub fn statements_for(&self, predicate: &str) -> Vec<(usize, Span)> {
        let has_it = |head: &Signature| self.symbols().spell_signature(*head) == predicate;
        let all = self.statements.iter().enumerate().filter(|it| it.1.heads.iter().any(has_it));
        all.filter_map(|(number, statement)| Some((number, statement.span?))).collect()
    }

    /// How many places are instances of pairwise exclusions, if the program has such a statement.
    pub fn exclusions(&self) -> Option<usize> {
        let is_exclusion = |number: usize| self.statements[number].is_exclusion;
        let counts = |it: &&Place| matches!(**it, Place::Instance { statement, .. } if is_exclusion(statement));
        (0..self.statements.len())
            .any(is_exclusion)
            .then(|| self.places.iter().filter(counts).count())
    }

    /// Whether the same atoms are external as in the `plain` grounding. An atom is not external if
    /// a rule derives it, even one that only a traced fact has kept alive.
    pub fn keeps_externals_of(&self, plain: &Self) -> bool {
        self.externals == plain.externals
    }

    /// The atoms `p` among `atoms` whose `-p` is among them too.
    pub fn complementary(&self, atoms: impl Iterator<Item = Atom>) -> Vec<Symbol> {
        let named: rustc_hash::FxHashSet<_> =
            atoms.filter_map(|it| self.names[it.index()]).collect();
        let positive = |&symbol: &Symbol| {
            let (top, arguments) = self.symbols().as_function(symbol).filter(|it| it.0.negative)?;
            self.symbols().find(top.name, false, arguments).filter(|it| named.contains(it))
        };
        let mut found: Vec<_> = named.iter().filter_map(positive).collect();
        found.sort_by(|&a, &b| self.symbols().compare(a, b));
        found
    }

    /// The bytes held, near enough.
    pub fn memory(&self) -> usize {
        self.program.memory()
            + self.statements.len() * (size_of::<Statement>() + 32)
            + size_of_val(&self.places[..])
            + size_of_val(&self.by_rule[..])
            + size_of_val(&self.names[..])
            + size_of_val(&self.facts.arguments[..])
    }

    fn symbols(&self) -> &Symbols {
        &self.program.symbols
    }

    fn values(&self, marker: Symbol) -> &[Symbol] {
        &self.symbols().as_function(marker).expect("a marker is an atom").1[1..]
    }
}
