//! Grounding the marked tree, and taking the markers out of the rules again.

use std::sync::Arc;

use super::markers::{self, MARKER};
use super::{Place, PlaceId, Provenance, Request, Scope};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::ground::{External, Lit, Program, Round, Rule, RuleId, Rules};
use crate::host::Monitor;
use crate::incmode;
use crate::input::Input;
use crate::instantiate::{Instance, TRUE};
use crate::session::Session;
use crate::source::Sources;
use crate::symbol::Signature;
use crate::syntax::tree::Facts;

pub(super) fn trace(
    mut input: Input,
    request: Request<'_>,
    sources: &Sources,
    monitor: &mut Monitor<'_>,
) -> Fallible<Provenance> {
    if input.is_only_aspif {
        return Ok(of_aspif(Program { symbols: input.symbols, ..input.aspif }, request.scope));
    }
    let history = request.program.history.clone();
    if history.is_empty() && input.tree.incmode.is_none() {
        input.tree.blocks.clear();
    }
    let (statements, numbered) =
        (markers::mark(&mut input, request, monitor)?, input.aspif.rules.len());
    let mut session = Session::open(input, sources.clone(), monitor)?;
    let rounds = if history.is_empty() { &all_at_once(&mut session)? } else { &history };
    for Round { parts, externals } in rounds {
        let parts: Vec<_> = parts.iter().map(|it| (&*it.0, &*it.1)).collect();
        session.step(&parts, monitor)?;
        externals.iter().for_each(|(&atom, &value)| _ = session.set_external(atom, value));
    }
    let program = session.program().map_err(Box::new)?;
    let externals = session.externals().filter(|it| it.1 != External::False).count();
    // The true `query` of a step is ours, not the user's.
    let first_external = session.incmode().map_or(session.lasting_rules(), |_| usize::MAX);
    let instance = session.into_instance();

    let program = Arc::unwrap_or_clone(program);
    let mut provenance = Provenance { statements, externals, history, ..Provenance::of(program) };
    provenance.name_atoms(&instance, request.scope)?;
    provenance.take_markers(request.scope);
    provenance.place_ground_rules(1..numbered, request.scope);
    provenance.place_ground_rules(first_external..provenance.by_rule.len(), request.scope);
    monitor.retained = 0;
    monitor.poll(provenance.memory())?;
    Ok(provenance)
}

/// The one step that grounds `base`; or with `#include <incmode>`, all that `imax` allows.
fn all_at_once(session: &mut Session) -> Fallible<Vec<Round>> {
    let mut round = Round::default();
    let Some(count) = session.incmode().and_then(|it| it.max) else {
        round.parts.push(("base".to_owned(), Vec::new()));
        return Ok(vec![round]);
    };
    let symbols = session.symbols_mut();
    for step in 0..count {
        let number = [symbols.number(step as i32)];
        round.parts.extend(incmode::parts(&number).map(|it| (it.0.to_owned(), it.1.to_vec())));
    }
    round.externals.insert(incmode::query(count.saturating_sub(1), symbols)?, External::True);
    Ok(vec![round])
}

/// An atom is named by what shows it. What is shown without an atom gets one.
fn of_aspif(mut program: Program, scope: Scope) -> Provenance {
    let mut names = vec![None; program.rules.atom_count()];
    let always = program.always_shown.iter().map(|&symbol| (symbol, TRUE));
    for (symbol, lit) in always.chain(program.shown.iter().copied()) {
        if lit.is_positive() && lit != TRUE && names[lit.atom().index()].is_none() {
            names[lit.atom().index()] = Some(symbol);
        } else {
            let (atom, body) = (program.rules.new_atom(), [lit]);
            program.rules.push(Rule::new(&[atom], if lit == TRUE { &[] } else { &body }));
            names.push(Some(symbol));
        }
    }
    let topics: rustc_hash::FxHashMap<_, _> =
        program.knowledge.iter().map(|it| (it.atom, it.about)).collect();
    for it in &program.subjective {
        names[topics[&it.holds.atom()].index()].get_or_insert(it.symbol);
    }
    let mut provenance = Provenance { names, ..Provenance::of(program) };
    provenance.place_ground_rules(1..provenance.by_rule.len(), scope);
    provenance
}

impl Provenance {
    fn of(program: Program) -> Self {
        Self {
            by_rule: vec![None; program.rules.len()],
            names: vec![None; program.rules.atom_count()],
            statements: Vec::new(),
            places: Vec::new(),
            facts: Facts::default(),
            given: Vec::new(),
            externals: 0,
            history: Vec::new(),
            program,
        }
    }

    fn name_atoms(&mut self, instance: &Instance, scope: Scope) -> Fallible {
        let all = instance.flat.predicates.iter().zip(&instance.relations);
        for ((_, predicate), relation) in all.filter(|((_, it), _)| !it.is_helper) {
            let Signature { name, negative, .. } = predicate.signature;
            for (arguments, lit) in relation.iter() {
                let span = predicate.first_use.unwrap_or_default();
                let mut symbol = || {
                    let symbol = self.program.symbols.apply(name, negative, arguments);
                    symbol.map_err(|error| Diagnostic::large_term(span, error))
                };
                match (scope, lit == TRUE) {
                    (Scope::Nothing, true) => self.facts.push(name, negative, arguments, span),
                    (Scope::Everything, true) => self.given.push(symbol()?),
                    (Scope::Nothing, false) | (Scope::Constraints, true) => {}
                    (_, false) => self.names[lit.atom().index()] = Some(symbol()?),
                }
            }
        }
        Ok(())
    }

    /// Turns each marker that is in a rule into a place. Its atom stays, in no rule.
    fn take_markers(&mut self, scope: Scope) {
        let Program { symbols, subjective, knowledge, rules, .. } = &mut self.program;
        let (name, mut markers) = (symbols.name(MARKER), Vec::new());
        subjective.retain(|it| {
            let marker = symbols.as_function(it.symbol).filter(|it| it.0.name == name);
            let number = marker.and_then(|(_, arguments)| symbols.as_number(arguments[0]));
            markers.extend(number.map(|number| (number as usize, it.symbol, it.holds.atom())));
            number.is_none()
        });
        markers.sort_by_key(|it| it.0);
        let mut by_atom = vec![None; rules.atom_count()];
        for (statement, marker, atom) in markers {
            by_atom[atom.index()] = Some(PlaceId(self.places.len() as u32));
            self.places.push(Place::Instance { statement, marker });
        }
        knowledge.retain(|it| by_atom[it.atom.index()].is_none());

        let (mut bare, mut body) = (Rules::with_atoms(rules.atom_count()), Vec::new());
        let place = |lit: &Lit| by_atom[lit.atom().index()];
        for (id, rule) in rules.enumerate() {
            // The choice that goes with some bounds is no constraint.
            if scope == Scope::Everything || rule.is_constraint() {
                self.by_rule[id.index()] = rule.body.iter().find_map(place);
            }
            body.clear();
            body.extend(rule.body.iter().filter(|lit| place(lit).is_none()));
            bare.push(Rule { body: &body, ..rule });
        }
        *rules = bare;
    }

    fn place_ground_rules(&mut self, positions: std::ops::Range<usize>, scope: Scope) {
        for id in positions.map(RuleId::from_index) {
            let is_constraint = self.program.rules.get(id).is_constraint();
            if scope == Scope::Everything || scope == Scope::Constraints && is_constraint {
                self.by_rule[id.index()] = Some(PlaceId(self.places.len() as u32));
                self.places.push(Place::Ground(id));
            }
        }
    }
}
