//! Why a literal holds in a world view, or an atom in an answer set.
//!
//! Once the subjective atoms have their values, the program is a plain one. So one incremental
//! solver does it all, with an assumption for each place.

mod derivation;
mod proof;
mod question;

use std::sync::Arc;

use elpis_grounder::ground::{Atom, Lit, Modality, Rule};
use rustc_hash::FxHashMap;

use super::ground::{Excerpt, Fallible, Parts, Tracer};
use super::result::{Definition, Place, Why, Witness, as_written, spell};
use crate::answer::{AnswerSet, Listing, WorldView};
use crate::error::Error;
use crate::input::Traced;
use crate::limits::Meter;
use crate::options::Semantics;
use proof::Proof;
pub use question::Question;

impl WorldView {
    /// Says whether a literal holds, and why. An atom is read as `&k{ atom }`.
    ///
    /// The first answer grounds the input again, and later ones share that.
    ///
    /// ```
    /// let text = "rain ; snow.\nwet :- rain.\nwet :- snow.\ncold :- snow.";
    /// let program = elpis::Program::new(text)?;
    /// let view = program.world_views()?.next().unwrap()?;
    ///
    /// let wet = view.why(&program.question("&k{ wet }")?)?;
    /// let lines: Vec<_> = wet.rules().iter().filter_map(|place| place.line()).collect();
    /// assert_eq!((wet.holds(), lines), (true, vec![1, 2, 3]));
    ///
    /// let cold = view.why(&program.question("&k{ cold }")?)?;
    /// let atoms: Vec<_> = cold.answer_set().unwrap().collect();
    /// assert_eq!((cold.holds(), format!("{atoms:?}")), (false, "[rain, wet]".into()));
    /// # Ok::<(), elpis::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the question is to another program, or a limit is reached before there is any answer.
    /// One that is reached later gives an answer that is not [minimal](Why::is_minimal).
    pub fn why(&self, question: &Question) -> Result<Why, Error> {
        let inquiry = Inquiry::new(question, &self.grounded()?.listing, &self.meter)?;
        let values: FxHashMap<_, _> =
            self.subjective_atoms().map(|(atom, holds)| (atom.to_string(), holds)).collect();
        let mut known = FxHashMap::default();
        for atom in inquiry.traced.provenance.program().subjective() {
            if let Some(&holds) = values.get(&spell(&inquiry.traced, atom)) {
                known.insert(atom.holds.atom(), holds == atom.holds.is_positive());
            }
        }
        inquiry.conclude(inquiry.over_all(&known, self.semantics))
    }
}

impl AnswerSet {
    /// Says whether an atom is in this answer set of a plain program, and why.
    ///
    /// If it is, the [`rules`](Why::rules) derive it, given what this answer set lacks and has
    /// chosen. If it is in no answer set, they rule it out. Answer sets that show the same and cost
    /// the same get the same answer.
    ///
    /// `&k{ l }` and `&m{ l }` are about all answer sets, whatever they cost. So is an atom, as
    /// `&k{ atom }`, if this is an estimate of the [`Consequences`](crate::Consequences).
    ///
    /// ```
    /// use elpis::{Program, Reasoning};
    ///
    /// let program = Program::new("{ a }.\nb :- a.\nb :- c.\n:- not b.")?;
    /// let question = program.question("b")?;
    /// let answer_set = program.into_answer_sets(Reasoning::default())?.next().unwrap()?;
    /// let lines: Vec<_> = answer_set.why(&question)?.rules().iter().map(|it| it.line()).collect();
    /// assert_eq!(lines, [Some(1), Some(2)]);
    /// # Ok::<(), elpis::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`WorldView::why`], and if the program has a subjective literal.
    pub fn why(&self, question: &Question) -> Result<Why, Error> {
        if self.listing.ground.first_subjective().is_some() {
            let message = "an answer set cannot tell what its world view knows";
            return Err(question.refusal(message, "put the question to the world view"));
        }
        let inquiry = Inquiry::new(question, &self.listing, &question.meter)?;
        inquiry.conclude(match question.modality() {
            None if self.undecided().is_none() => derivation::explain(&inquiry, self),
            _ => inquiry.over_all(&FxHashMap::default(), Semantics::G91),
        })
    }
}

struct Inquiry<'a> {
    question: &'a Question,
    traced: Arc<Traced>,
    whole: Excerpt,
    /// The atom in the question. If nothing can derive it, it is a new one.
    atom: Atom,
    /// Whether it is a new one that stands for what a `#show` statement shows.
    is_term: bool,
    meter: &'a Meter,
}

impl<'a> Inquiry<'a> {
    fn new(question: &'a Question, listing: &Listing, meter: &'a Meter) -> Result<Self, Error> {
        if !question.origin.has_sources(&listing.sources) {
            let help = "ask the program that the answer is from";
            return Err(question.refusal("the question is to another program", help));
        }
        let traced =
            Tracer { origin: &question.origin, program: &listing.ground, meter }.everything()?;
        let mut whole = Excerpt::whole(&traced.provenance);
        let named = traced.provenance.find(&question.parsed.atom);
        let shown = question.is_shown.then(|| traced.provenance.showing(&question.parsed.atom));
        let term = shown.filter(|&shown| shown != named.map(Atom::positive));
        let atom = named.filter(|_| term.is_none()).unwrap_or_else(|| whole.new_atom());
        if let Some(Some(condition)) = term {
            whole.push(Rule::new(&[atom], &[condition]), None);
        }
        Ok(Self { question, traced, whole, atom, is_term: term.is_some(), meter })
    }

    /// Answers for all answer sets under the values that some subjective atoms are `known` to have.
    /// Nothing, if there is no answer set.
    fn over_all(
        &self,
        known: &FxHashMap<Atom, bool>,
        semantics: Semantics,
    ) -> Fallible<Option<Why>> {
        let parsed = &self.question.parsed;
        let is_known = parsed.modality != Some(Modality::Possible);
        // An answer set settles the question if the atom has this value in it.
        let settling = (parsed.negations == 1) == is_known;
        let (options, meter) = (&self.question.solver, self.meter);

        let part = Parts::new(&self.whole).around(self.atom);
        let mut proof =
            Proof::new(&part, self.traced.provenance.names(), known, semantics, options, meter)?;
        if !proof.has_answer_set()? {
            return Ok(None);
        } else if proof.refutes(settling)? {
            return Ok(Some(self.proven(is_known, !settling, proof, &part)));
        }
        let mut reduct = proof::reduct(&self.whole, known, semantics, options, meter)?;
        let witness = reduct
            .finds(&[Lit::new(self.atom, settling)])?
            .then(|| self.witness(|lit| reduct.holds(lit)));
        Ok(witness.map(|it| Why { witness: Some(it), ..self.blank(!is_known, settling) }))
    }

    /// The answer from a refutation, which is made as small as the limits allow.
    fn proven(&self, holds: bool, value: bool, mut proof: Proof, part: &Excerpt) -> Why {
        let is_minimal = proof.minimize().is_ok();
        let places = proof.places();
        let knowledge = proof.knowledge().map(|it| (part.origin[it.atom().index()], it));
        let rests_on = as_written(&self.traced, &places, knowledge.collect());
        let rests_on = rests_on.into_iter().map(|(it, lit)| {
            (spell(&self.traced, &it), lit.is_positive() == it.holds.is_positive())
        });
        Why {
            rules: Place::all(&self.traced, &places),
            rests_on: rests_on.collect(),
            definitions: self.definitions(proof.closed().map(|atom| part.origin[atom.index()])),
            is_minimal,
            ..self.blank(holds, value)
        }
    }

    fn definitions(&self, atoms: impl Iterator<Item = Atom>) -> Vec<Definition> {
        let (provenance, by_head) = (&self.traced.provenance, self.whole.rules_by_head());
        let definition = |atom: Atom| {
            let Some(&Some(name)) = provenance.names().get(atom.index()) else {
                let rules = Place::defining(&self.traced, &self.question.parsed.predicate);
                return Definition {
                    atom: self.question.parsed.atom.clone(),
                    rules,
                    has_instances: false,
                };
            };
            let mut places: Vec<_> =
                by_head[atom.index()].iter().filter_map(|&id| self.whole.place(id)).collect();
            places.sort_unstable();
            places.dedup();
            let atom = provenance.program().symbols().display(name).to_string();
            Definition { atom, rules: Place::all(&self.traced, &places), has_instances: true }
        };
        atoms.filter(|&atom| !self.is_term || atom != self.atom).map(definition).collect()
    }

    fn witness(&self, holds: impl Fn(Lit) -> bool) -> Witness {
        Witness::new(&self.traced, &self.whole, self.atom, holds)
    }

    /// An answer without reasons, where the question's atom has this `value`.
    fn blank(&self, holds: bool, value: bool) -> Why {
        Why {
            literal: self.question.to_string(),
            holds,
            atom: (self.question.parsed.atom.clone(), value),
            is_local: false,
            witness: None,
            rules: Vec::new(),
            rests_on: Vec::new(),
            definitions: Vec::new(),
            has_given_facts: self.traced.has_given_facts,
            is_minimal: true,
        }
    }

    fn conclude(&self, answer: Fallible<Option<Why>>) -> Result<Why, Error> {
        answer.map_err(|_| Error::stopped(self.meter))?.ok_or_else(|| {
            let help = "make each `@` function give the same values when it is called again";
            self.question.refusal("the program has changed since it was grounded", help)
        })
    }
}
