//! Bottom-up instantiation of flat statements.
//!
//! [`fixpoint`] decides which statement runs next and over which rows, [`plan`] compiles it,
//! [`join`] finds its matches and [`emit`] writes them to the [`Draft`]. Facts stay in the
//! relations: they are dropped from bodies, and no rule is written for them.

mod agenda;
mod collection;
mod complete;
mod directives;
mod draft;
mod emit;
mod externals;
mod fixpoint;
mod guarded;
mod import;
mod index;
mod join;
mod links;
mod matcher;
mod plain;
mod plan;
mod relation;
mod reopen;
mod summary;
mod table;

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::dependency;
use crate::diagnostic::{Diagnostic, Error, Fallible};
use crate::flat::{Evaluator, Flat, Statement};
use crate::ground::{Atom, Lit, Rule};
use crate::host::Monitor;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::tree::Facts;
pub(crate) use collection::{Collection, Contents, Element, Formula};
pub(crate) use directives::objective_cost;
pub(crate) use draft::{Draft, FALSE, Mark, NewAtoms, TRUE};
pub(crate) use externals::lower_externals;
pub(crate) use guarded::Guarded;
pub(crate) use relation::Relation;
use reopen::Reopened;
pub(crate) use summary::weight;
use table::Table;

/// Atoms, rows and the literals of rules are numbered in 32 bits, which this many bytes in any
/// one store cannot exhaust.
const MAX_BYTES: u64 = 8 << 30;

/// What instantiation works on and leaves, from one step to the next.
#[derive(Default, Debug)]
pub(crate) struct Instance {
    /// The predicates, the collectors and the outline; and the statements that are yet to be run.
    pub(crate) flat: Flat,
    pub(crate) symbols: Symbols,
    pub(crate) relations: Vec<Relation>,
    pub(crate) collections: Vec<Collection>,
    pub(crate) draft: Draft,
    reopened: Vec<Reopened>,
}

impl Instance {
    /// Runs the statements and adds the facts, and drops both.
    pub(crate) fn instantiate(&mut self, monitor: &mut Monitor<'_>) -> Fallible {
        let before = monitor.retained;
        monitor.retained += std::mem::take(&mut self.flat.memory);
        let components = dependency::schedule(&mut self.flat, &self.symbols, monitor)?;
        links::tabulate_intervals(&mut self.flat, &mut self.symbols, monitor)?;
        self.add_relations();
        let facts = std::mem::take(&mut self.flat.facts);
        let Self { flat, symbols, relations, collections, draft, reopened } = self;
        let stores = (std::mem::take(symbols), std::mem::take(relations), std::mem::take(draft));
        let mut engine = Engine::new(flat, stores, monitor);
        engine.add_facts(facts)?;
        for members in components.iter() {
            engine.members = members;
            engine.component(members).map_err(|error| engine.explain(error))?;
        }
        engine.draft.flush();
        (*symbols, *relations, *draft) = (engine.eval.symbols, engine.relations, engine.draft);
        (*collections, *reopened) = (engine.collections, engine.reopened);
        (flat.statements, flat.plain) = Default::default();
        monitor.retained = before;
        Ok(())
    }

    /// Gives each new predicate its relation.
    fn add_relations(&mut self) {
        let new = self.flat.predicates.since(self.relations.len());
        self.relations.extend(new.iter().map(|it| Relation::new(it.signature.arity as usize)));
    }

    /// Frees what only a further step would need.
    pub(crate) fn close(&mut self) {
        self.relations.iter_mut().for_each(Relation::close);
    }

    /// Forgets what only the step in hand needed. The next one reuses its helper predicates.
    pub(crate) fn end_step(&mut self) {
        self.flat.collectors.clear();
        for ((_, predicate), relation) in self.flat.predicates.iter().zip(&mut self.relations) {
            if predicate.is_scratch {
                *relation = Relation::new(predicate.signature.arity as usize);
            }
            relation.end_step();
        }
    }

    /// The literal of an atom, which is [`FALSE`] if nothing derives it.
    pub(crate) fn lit_of(&self, atom: Symbol) -> Lit {
        self.find(atom, &self.symbols).unwrap_or(FALSE)
    }

    /// The literal of an atom that can be derived.
    pub(crate) fn find(&self, atom: Symbol, symbols: &Symbols) -> Option<Lit> {
        let (signature, arguments) = symbols.as_function(atom)?;
        self.relations.get(self.flat.predicates.find(signature)?.index())?.find(arguments)
    }

    /// The bytes held beside the draft.
    pub(crate) fn memory(&self) -> usize {
        self.symbols.memory()
            + self.relations.iter().map(Relation::memory).sum::<usize>()
            + self.collections.iter().map(Collection::memory).sum::<usize>()
    }
}

struct Engine<'a, 'h> {
    flat: &'a Flat,
    monitor: &'a mut Monitor<'h>,
    eval: Evaluator,
    relations: Vec<Relation>,
    collections: Vec<Collection>,
    draft: Draft,
    reopened: Vec<Reopened>,
    /// For each call of a function of the host, where its values are in `returned`.
    calls: FxHashMap<Symbol, Range<usize>>,
    returned: Vec<Symbol>,

    /// The component and the statement in hand.
    members: &'a [u32],
    current: Option<&'a Statement>,
    /// For each goal of the statement, the rows that it may match.
    windows: Vec<Range<usize>>,
    frames: Vec<join::Frame>,
    /// The matches to skip, if the plan asks for that.
    matched: Table,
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
    fn new(
        flat: &'a Flat,
        (symbols, relations, draft): (Symbols, Vec<Relation>, Draft),
        monitor: &'a mut Monitor<'h>,
    ) -> Self {
        Self {
            flat,
            monitor,
            eval: Evaluator { symbols, ..Evaluator::default() },
            relations,
            collections: flat.collectors.iter().map(Collection::new).collect(),
            draft,
            reopened: Vec::new(),
            calls: FxHashMap::default(),
            returned: Vec::new(),
            members: &[],
            current: None,
            windows: Vec::new(),
            frames: Vec::new(),
            matched: Table::default(),
            body: Vec::new(),
            head: Vec::new(),
            row: Vec::new(),
            polls: 0,
            memory: 0,
            scratch_memory: 0,
        }
    }

    fn add_facts(&mut self, facts: Facts) -> Fallible {
        for (signature, arguments, span) in facts.iter() {
            let predicate = self.flat.predicates.find(signature).expect("rewriting names each one");
            if self.draft.start.atoms > 0 {
                let (relations, draft) = (&mut self.relations, &mut self.draft);
                self.reopened.extend(Reopened::new((predicate, arguments), span, relations, draft));
            }
            let lit = self.relations[predicate.index()].add_fact(arguments);
            if lit != TRUE {
                self.draft.rules.push(Rule::new(&[lit.atom()], &[]));
            }
            self.spend(2)?;
        }
        Ok(())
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
        let mut total = self.matched.memory() + 32 * self.calls.len() + 4 * self.returned.len();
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
        let heads = self
            .members
            .iter()
            .map_while(|&it| self.flat.statements.get(it as usize))
            .flat_map(|it| &it.heads);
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
