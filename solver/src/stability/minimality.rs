//! The minimality check for a component with a head cycle (Gebser, Kaufmann and Schaub, *Advanced
//! conflict-driven disjunctive answer set solving*, 2013).
//!
//! In `a; b. a :- b. b :- a.` the answer set is `{a, b}`, although the disjunction supports
//! neither atom alone. Whether a model is minimal is coNP-complete here, so a second engine looks
//! for a smaller model of the reduct. The candidate enters it through assumptions only, and what
//! it learns serves every later test. The atoms that a smaller model drops are an unfounded set,
//! and the main engine learns why.
//!
//! The tester also takes partial assignments, by reading each free literal in the way that gives
//! most support. After a failure it is asked again without the last level that the failure needed.
//! Each success makes the lemma more general and the backjump longer.

use super::{Component, LoopRuleId, Member};
use crate::budget::{Interrupted, Meter};
use crate::cdcl::{Engine, Linear, Literal, Stop, Trail, Value, Values, Verdict};
use crate::ids::{IdVec, bytes};
use crate::{Options, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};

/// A partial check is given up after this many conflicts. It only ever improves a lemma.
const PARTIAL_CONFLICTS: u64 = 1000;

/// The excuses of a rule with more heads than this get a variable, to keep the encoding linear.
const LONGEST_REPEATED: usize = 4;

#[derive(Clone)]
pub(super) struct Tester {
    component: Component,
    encoding: Encoding,
    /// The values of the inputs in the last candidate that passed.
    passed: Option<Vec<Literal>>,
}

/// "Some true atoms can be dropped, and the rest still satisfy the reduct."
#[derive(Clone)]
pub(super) struct Encoding {
    engine: Engine,
    /// Literals of the main engine, each with a literal here that says it is not false.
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
            engine: Engine::new(Options { walk: false, ..main.options.clone() }),
            inputs: Vec::new(),
            dropped: IdVec::default(),
        };
        encoding.engine.has_fleeting_assumptions = true;
        let mut copies = Copies { trail: &main.trail, known: FxHashMap::default() };
        let mut atoms = IdVec::default();
        for &atom in component.atoms.iter() {
            meter.spend(8, || encoding.engine.memory())?;
            atoms.push(encoding.add_atom(atom, &mut copies));
        }
        encoding.engine.add_clause(encoding.dropped.iter().copied());
        for rule in component.rules.ids() {
            meter.spend(8 + component.inner[rule].len() as u64, || encoding.engine.memory())?;
            encoding.add_rule(component, rule, &atoms, &mut copies);
        }
        Ok(encoding)
    }

    /// Lets an atom be dropped if it is true.
    fn add_atom(&mut self, atom: Literal, copies: &mut Copies<'_>) -> Kept {
        let (possible, certain) = (copies.possible(atom, self), !copies.possible(!atom, self));
        let dropped = self.engine.new_var(true);
        self.dropped.push(dropped);
        if certain == Literal::TRUE {
            return Kept { possibly: !dropped, certainly: !dropped };
        }
        self.engine.add_clause([!dropped, certain]);
        let [possibly, certainly] = [possible, certain].map(|holds| {
            let kept = self.engine.new_var(true);
            self.engine.add_clause([!holds, dropped, kept]);
            self.engine.add_clause([holds, !kept]);
            self.engine.add_clause([!dropped, !kept]);
            kept
        });
        Kept { possibly, certainly }
    }

    /// A rule with a dropped head needs a false body or, unless it is a choice, another head.
    fn add_rule(
        &mut self,
        component: &Component,
        id: LoopRuleId,
        kept: &IdVec<Member, Kept>,
        copies: &mut Copies<'_>,
    ) {
        let (rule, heads) = (component.rules[id], &component.heads[id]);
        let mut terms: Vec<_> =
            component.inner[id].iter().map(|term| (kept[term.0].possibly, term.1)).collect();
        terms
            .extend(component.outer[id].iter().map(|term| (copies.possible(term.0, self), term.1)));
        let mut excuses: Vec<Literal> = match rule.bound {
            None => terms.iter().map(|term| !term.0).collect(),
            Some(bound) => {
                let body = self.engine.new_var(false);
                self.engine.define_linear(body, Linear { terms, bound: bound.into() });
                vec![!body]
            }
        };
        excuses.extend(component.other_heads[id].iter().map(|&head| !copies.possible(!head, self)));
        if !rule.choice && heads.len() > 1 {
            excuses.extend(heads.iter().map(|&head| kept[head].certainly));
        }
        if heads.len() > LONGEST_REPEATED {
            let excused = self.engine.new_var(false);
            self.engine.add_clause(excuses.drain(..).chain([!excused]));
            excuses.push(excused);
        }
        for &head in heads {
            self.engine.add_clause(excuses.iter().copied().chain([!self.dropped[head]]));
        }
    }

    /// Says which inputs are not false at this level of the main engine or below.
    fn candidate(&self, trail: &Trail, level: u32) -> Vec<Literal> {
        let is_false = |input| trail.is_false(input) && trail.level_of(input) <= level;
        self.inputs.iter().map(|&(input, possible)| possible.signed(!is_false(input))).collect()
    }
}

/// Whether an atom is in the smaller model.
struct Kept {
    possibly: Literal,
    certainly: Literal,
}

/// Gives each literal of the main engine one input of the tester.
struct Copies<'a> {
    trail: &'a Trail,
    known: FxHashMap<Literal, Literal>,
}

impl Copies<'_> {
    /// The tester's literal for "this is not false".
    fn possible(&mut self, literal: Literal, encoding: &mut Encoding) -> Literal {
        if !self.trail.is_free(literal) {
            return Literal::TRUE.signed(self.trail.is_true(literal));
        }
        *self.known.entry(literal).or_insert_with(|| {
            let copy = encoding.engine.new_var(false);
            encoding.inputs.push((literal, copy));
            copy
        })
    }
}

impl Tester {
    pub(super) fn new(component: Component, encoding: Encoding) -> Self {
        Self { component, encoding, passed: None }
    }

    /// Accepts the main engine's total assignment, or gives it a clause that refutes it.
    pub(super) fn check(&mut self, main: &mut Engine, meter: &mut Meter) -> Result<(), Stop> {
        let mut level = main.trail.level();
        let candidate = self.encoding.candidate(&main.trail, level);
        main.ticks += candidate.len() as u64 / 4;
        if self.passed.as_ref() == Some(&candidate) {
            return Ok(());
        }
        if !self.finds_unfounded_set(&candidate, u64::MAX, main, meter)? {
            self.passed = Some(candidate);
            return Ok(());
        }
        let mut clause = self.loop_clause(&main.trail);
        while main.options.partial_checks {
            let needed = clause.iter().map(|&literal| main.trail.level_of(literal)).max();
            let Some(below) = needed.unwrap_or(0).min(level).checked_sub(1) else { break };
            level = below;
            let candidate = self.encoding.candidate(&main.trail, level);
            if !self.finds_unfounded_set(&candidate, PARTIAL_CONFLICTS, main, meter)? {
                break;
            }
            clause = self.loop_clause(&main.trail);
        }
        Ok(main.add_lemma(&mut clause)?)
    }

    /// The literals of the main engine that decide whether a model passes.
    pub(super) fn inputs(&self) -> impl Iterator<Item = Literal> + Clone {
        self.encoding.inputs.iter().map(|&(input, _)| input)
    }

    /// Tests a total assignment that is not the main engine's, unless that is hard.
    pub(super) fn review(
        &mut self,
        values: &Values,
        work: &mut u64,
        meter: &mut Meter,
    ) -> Result<Verdict, Interrupted> {
        let Encoding { engine, inputs, .. } = &mut self.encoding;
        let start = engine.ticks;
        engine
            .assume(inputs.iter().map(|&(input, possible)| possible.signed(values.is_true(input))));
        let outcome = engine.search(&mut (), meter, PARTIAL_CONFLICTS)?;
        *work += engine.ticks - start;
        let dropped = self.component.atoms.ids().filter(|&atom| self.is_dropped(atom));
        Ok(match outcome {
            Outcome::Unsatisfiable => Verdict::Accepted,
            Outcome::Satisfiable => {
                Verdict::Rejected(dropped.map(|atom| !self.component.atoms[atom]).collect())
            }
            Outcome::Undecided => Verdict::Rejected(Vec::new()),
        })
    }

    fn finds_unfounded_set(
        &mut self,
        candidate: &[Literal],
        conflict_limit: u64,
        main: &mut Engine,
        meter: &mut Meter,
    ) -> Result<bool, Interrupted> {
        let engine = &mut self.encoding.engine;
        engine.assume(candidate.iter().copied());
        let conflicts = engine.statistics.conflicts;
        let outcome = engine.search(&mut (), meter, conflict_limit);
        main.statistics.stability_tests += 1;
        main.statistics.tester_conflicts += engine.statistics.conflicts - conflicts;
        Ok(outcome? == Outcome::Satisfiable)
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
