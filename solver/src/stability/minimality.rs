//! The minimality check for a component with a head cycle (Gebser, Kaufmann and Schaub, *Advanced
//! conflict-driven disjunctive answer set solving*, 2013).
//!
//! In `a; b. a :- b. b :- a.` the answer set is `{a, b}`, although the disjunction supports
//! neither atom alone. Whether a model is minimal is coNP-complete here, so a second engine looks
//! for a smaller model of the reduct. The candidate enters it through assumptions only, and what
//! it learns serves every later test. The atoms that a smaller model drops are an unfounded set,
//! and the main engine learns why.

use super::{Component, LoopRuleId, Member};
use crate::Outcome;
use crate::budget::{Interrupted, Meter};
use crate::cdcl::{Engine, Linear, Literal, Stop, Trail, Value, Var};
use crate::ids::{IdVec, bytes};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Tester {
    component: Component,
    encoding: Encoding,
    /// The values of the inputs in the last candidate that passed.
    passed: Option<Vec<Literal>>,
}

/// "Some true atoms can be dropped, and the rest still satisfy the reduct."
pub(super) struct Encoding {
    engine: Engine,
    /// Literals of the main engine, and their copies here.
    inputs: Vec<(Literal, Literal)>,
    dropped: IdVec<Member, Literal>,
}

impl Encoding {
    pub(super) fn new(
        component: &Component,
        main: &Engine,
        meter: &mut Meter,
    ) -> Result<Self, Interrupted> {
        let mut encoding = Self {
            engine: Engine::new(main.options.clone()),
            inputs: Vec::new(),
            dropped: IdVec::default(),
        };
        let mut copies = Copies { trail: &main.trail, known: FxHashMap::default() };
        let mut kept = IdVec::default();
        for &atom in component.atoms.iter() {
            meter.spend(8, || encoding.engine.memory())?;
            let holds = copies.get(atom, &mut encoding);
            kept.push(encoding.add_atom(holds));
        }
        encoding.engine.add_clause(encoding.dropped.iter().copied());
        for rule in component.rules.ids() {
            meter.spend(8 + component.inner[rule].len() as u64, || encoding.engine.memory())?;
            encoding.add_rule(component, rule, &kept, &mut copies);
        }
        Ok(encoding)
    }

    /// Splits an atom that `holds` in the candidate into dropped and kept, and returns the latter.
    fn add_atom(&mut self, holds: Literal) -> Literal {
        let dropped = self.engine.new_var(false);
        self.dropped.push(dropped);
        if holds == Literal::TRUE {
            return !dropped;
        }
        let kept = self.engine.new_var(true);
        self.engine.add_clause([!holds, dropped, kept]);
        for clause in [[holds, !dropped], [holds, !kept], [!dropped, !kept]] {
            self.engine.add_clause(clause);
        }
        kept
    }

    fn add_rule(
        &mut self,
        component: &Component,
        id: LoopRuleId,
        kept: &IdVec<Member, Literal>,
        copies: &mut Copies<'_>,
    ) {
        let rule = component.rules[id];
        let mut terms: Vec<_> =
            component.inner[id].iter().map(|term| (kept[term.0], term.1)).collect();
        terms.extend(component.outer[id].iter().map(|term| (copies.get(term.0, self), term.1)));
        let mut clause: Vec<Literal> = match rule.bound {
            None => terms.iter().map(|term| !term.0).collect(),
            Some(bound) => {
                let body = self.engine.new_var(false);
                self.engine.define_linear(body, Linear { terms, bound: bound.into() });
                vec![!body]
            }
        };
        if rule.choice {
            for &head in &component.heads[id] {
                self.engine.add_clause(clause.iter().copied().chain([!self.dropped[head]]));
            }
        } else {
            clause.extend(component.heads[id].iter().map(|&head| kept[head]));
            clause.extend(component.other_heads[id].iter().map(|&head| copies.get(head, self)));
            self.engine.add_clause(clause);
        }
    }
}

/// Gives each variable of the main engine one copy in the tester.
struct Copies<'a> {
    trail: &'a Trail,
    known: FxHashMap<Var, Literal>,
}

impl Copies<'_> {
    fn get(&mut self, literal: Literal, encoding: &mut Encoding) -> Literal {
        if !self.trail.is_free(literal) {
            return Literal::TRUE.signed(self.trail.is_true(literal));
        }
        let copy = self.known.entry(literal.var()).or_insert_with(|| {
            let copy = encoding.engine.new_var(false);
            encoding.inputs.push((literal.var().literal(true), copy));
            copy
        });
        copy.signed(literal.is_positive())
    }
}

impl Tester {
    pub(super) fn new(component: Component, encoding: Encoding) -> Self {
        Self { component, encoding, passed: None }
    }

    /// Accepts the main engine's total assignment, or gives it a clause that refutes it.
    pub(super) fn check(&mut self, main: &mut Engine, meter: &mut Meter) -> Result<(), Stop> {
        let Encoding { engine, inputs, .. } = &mut self.encoding;
        let candidate = inputs.iter().map(|&(input, copy)| copy.signed(main.trail.is_true(input)));
        main.ticks += inputs.len() as u64 / 4;
        if self.passed.as_ref().is_some_and(|passed| candidate.clone().eq(passed.iter().copied())) {
            return Ok(());
        }
        engine.assume(candidate.clone());
        let conflicts = engine.statistics.conflicts;
        let outcome = engine.search(&mut (), meter, u64::MAX);
        main.statistics.stability_tests += 1;
        main.statistics.tester_conflicts += engine.statistics.conflicts - conflicts;
        if outcome? == Outcome::Unsatisfiable {
            self.passed = Some(candidate.collect());
            return Ok(());
        }
        let mut clause = self.loop_clause(&main.trail);
        Ok(main.add_lemma(&mut clause)?)
    }

    fn is_dropped(&self, atom: Member) -> bool {
        self.encoding.engine.trail.is_true(self.encoding.dropped[atom])
    }

    /// "An atom of the unfounded set is false, or a rule supports the set from outside."
    fn loop_clause(&self, trail: &Trail) -> Vec<Literal> {
        let component = &self.component;
        let mut clause = Vec::new();
        let mut chosen = FxHashSet::default();
        for id in component.rules.ids() {
            let (rule, heads, inner) =
                (component.rules[id], &component.heads[id], &component.inner[id]);
            let is_internal =
                || rule.bound.is_none() && inner.iter().any(|term| self.is_dropped(term.0));
            if !heads.iter().any(|&head| self.is_dropped(head)) || is_internal() {
                continue;
            }
            // Any one of these, being false, keeps the rule from supporting the set.
            let rivals = heads.iter().filter(|&&head| !rule.choice && !self.is_dropped(head));
            let rivals =
                rivals.map(|&head| &component.atoms[head]).chain(&component.other_heads[id]);
            let excuses = [rule.body].into_iter().chain(rivals.map(|&head| !head));
            let cost = |excuse: &Literal| {
                if chosen.contains(excuse) { 0 } else { trail.level_of(*excuse) }
            };
            match excuses.filter(|&excuse| trail.is_false(excuse)).min_by_key(cost) {
                Some(excuse) => clause.extend(chosen.insert(excuse).then_some(excuse)),
                // A true weight body that falls short without the set.
                None => {
                    let outer = component.outer[id].iter().map(|term| term.0);
                    let literals = inner.iter().map(|term| component.atoms[term.0]).chain(outer);
                    clause.extend(literals.filter(|&literal| trail.value(literal) == Value::False));
                }
            }
        }
        let set = component.atoms.ids().filter(|&atom| self.is_dropped(atom));
        clause.extend(
            set.map(|atom| !component.atoms[atom]).min_by_key(|&atom| trail.level_of(atom)),
        );
        clause
    }

    pub(super) fn memory(&self) -> usize {
        let Encoding { engine, inputs, dropped } = &self.encoding;
        size_of::<Self>()
            + self.component.memory()
            + engine.memory()
            + bytes(inputs)
            + bytes(dropped)
    }
}
