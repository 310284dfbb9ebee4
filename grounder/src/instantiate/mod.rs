//! Bottom-up instantiation of flat statements.
//!
//! [`fixpoint`] decides which statement runs next and over which rows, [`plan`] compiles it,
//! [`join`] finds its matches and [`emit`] writes them to the [`Draft`]. Facts stay in the
//! relations: they are dropped from bodies, and no rule is written for them.

mod collection;
mod complete;
mod directives;
mod draft;
mod emit;
mod fixpoint;
mod index;
mod join;
mod matcher;
mod plan;
mod relation;
mod summary;
mod table;

use std::ops::Range;

use crate::dependency;
use crate::diagnostic::{Diagnostic, Error, Fallible};
use crate::flat::{Evaluator, Flat, Statement};
use crate::ground::{Atom, Lit};
use crate::host::Monitor;
use crate::symbol::{Symbol, Symbols};
pub(crate) use collection::{Collection, Contents, Element, Formula};
pub(crate) use directives::objective_cost;
pub(crate) use draft::{Draft, External, FALSE, Guarded, TRUE};
pub(crate) use relation::Relation;
pub(crate) use summary::weight;

/// Atoms, rows and the literals of rules are numbered in 32 bits, which this many bytes in any
/// one store cannot exhaust.
const MAX_BYTES: u64 = 8 << 30;

/// All that instantiation leaves.
#[derive(Debug)]
pub(crate) struct Instance {
    /// The predicates, the collectors and the outline. The statements are gone.
    pub(crate) flat: Flat,
    pub(crate) symbols: Symbols,
    pub(crate) relations: Vec<Relation>,
    pub(crate) collections: Vec<Collection>,
    pub(crate) draft: Draft,
}

pub(crate) fn instantiate(
    mut flat: Flat,
    symbols: Symbols,
    monitor: &mut Monitor<'_>,
) -> Fallible<Instance> {
    let before = monitor.retained;
    monitor.retained += flat.memory;
    let components = dependency::schedule(&mut flat, &symbols, monitor)?;
    let facts = std::mem::take(&mut flat.facts);
    let mut engine = Engine::new(&flat, symbols, monitor);
    for (signature, arguments, _) in facts.iter() {
        let predicate = flat.predicates.find(signature).expect("rewriting names every predicate");
        engine.relations[predicate.index()].add_fact(arguments);
        engine.spend(2)?;
    }
    drop(facts);
    for members in components.iter() {
        engine.members = members;
        engine.component(members).map_err(|error| engine.explain(error))?;
    }
    engine.draft.flush();
    let Engine { eval, mut relations, collections, draft, .. } = engine;
    relations.iter_mut().for_each(Relation::close);
    flat.statements = Vec::new();
    monitor.retained = before;
    Ok(Instance { flat, symbols: eval.symbols, relations, collections, draft })
}

impl Instance {
    /// The literal of an atom, which is [`FALSE`] if nothing derives it.
    pub(crate) fn lit_of(&self, atom: Symbol) -> Lit {
        let find = || {
            let (signature, arguments) = self.symbols.as_function(atom)?;
            self.relations[self.flat.predicates.find(signature)?.index()].find(arguments)
        };
        find().unwrap_or(FALSE)
    }
}

struct Engine<'a, 'h> {
    flat: &'a Flat,
    monitor: &'a mut Monitor<'h>,
    eval: Evaluator,
    relations: Vec<Relation>,
    collections: Vec<Collection>,
    draft: Draft,

    /// The component and the statement in hand.
    members: &'a [u32],
    current: Option<&'a Statement>,
    /// For each goal of the statement, the rows that it may match.
    windows: Vec<Range<usize>>,
    frames: Vec<join::Frame>,
    /// The literals of the match so far.
    body: Vec<Lit>,
    head: Vec<Atom>,
    row: Vec<Symbol>,

    polls: usize,
    /// The bytes held at the last count.
    memory: usize,
    scratch_memory: usize,
}

impl<'a, 'h> Engine<'a, 'h> {
    fn new(flat: &'a Flat, symbols: Symbols, monitor: &'a mut Monitor<'h>) -> Self {
        Self {
            flat,
            monitor,
            eval: Evaluator { symbols, ..Evaluator::default() },
            relations: flat
                .predicates
                .iter()
                .map(|(_, it)| Relation::new(it.signature.arity as usize))
                .collect(),
            collections: flat.collectors.iter().map(Collection::new).collect(),
            draft: Draft::new(),
            members: &[],
            current: None,
            windows: Vec::new(),
            frames: Vec::new(),
            body: Vec::new(),
            head: Vec::new(),
            row: Vec::new(),
            polls: 0,
            memory: 0,
            scratch_memory: 0,
        }
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) -> Fallible {
        if self.monitor.is_due_after(work) { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Fallible {
        // Counting takes time in the number of predicates, so the more there are, the rarer it is.
        let rarity = 1 + (self.relations.len() + self.collections.len() + self.members.len()) / 512;
        if self.polls.is_multiple_of(rarity) {
            self.memory = self.count_memory()?;
        }
        if self.polls.is_multiple_of(16 * rarity)
            && let Some(predicate) = self.growing()
        {
            self.monitor.report_growing(&predicate);
        }
        self.polls += 1;
        self.monitor.poll(self.memory + self.scratch_memory)
    }

    /// The bytes that all stores hold. Fails if one of them is near the end of its numbers.
    fn count_memory(&self) -> Fallible<usize> {
        let relations = self.relations.iter().map(Relation::memory);
        let collections = self.collections.iter().map(Collection::memory);
        let mut total = 0;
        for bytes in
            relations.chain(collections).chain([self.draft.memory(), self.eval.symbols.memory()])
        {
            if bytes as u64 > MAX_BYTES {
                let span = self.current.map(|statement| statement.span).unwrap_or_default();
                let error = Diagnostic::limit(span, "the ground program is too large");
                return Err(error.with_help("give this rule tighter bounds").into());
            }
            total += bytes;
        }
        Ok(total)
    }

    /// The largest of the predicates that the component derives.
    fn growing(&self) -> Option<String> {
        let heads =
            self.members.iter().flat_map(|&member| &self.flat.statements[member as usize].heads);
        let visible =
            heads.map(|head| head.predicate).filter(|&it| !self.flat.predicates[it].is_helper);
        let largest = visible.max_by_key(|it| self.relations[it.index()].len())?;
        Some(self.eval.symbols.spell_signature(self.flat.predicates[largest].signature))
    }

    /// Adds to an interruption what was going on.
    fn explain(&self, mut error: Box<Error>) -> Box<Error> {
        if let Error::Interrupted { growing, rule } = &mut *error {
            (*growing, *rule) = (self.growing(), self.current.map(|statement| statement.span));
        }
        error
    }
}
